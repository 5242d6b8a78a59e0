package org.jolsrd.olsr.net;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** A 48-bit link-layer address. */
public record MacAddress(long bits) implements Comparable<MacAddress> {
  public static final int BYTES = 6;
  private static final Pattern TEXT = Pattern.compile("\\p{XDigit}{2}(:\\p{XDigit}{2}){5}");

  public static MacAddress parse(String text) {
    checkArgument(TEXT.matcher(text).matches(), "not a MAC address");
    return new MacAddress(Long.parseLong(text.replace(":", ""), 16));
  }

  public static MacAddress read(ByteBuffer in) {
    return new MacAddress((in.getShort() & 0xFFFFL) << 32 | Integer.toUnsignedLong(in.getInt()));
  }

  public void write(ByteBuffer out) {
    out.putShort((short) (bits >>> 32)).putInt((int) bits);
  }

  @Override
  public int compareTo(MacAddress other) {
    return Long.compare(bits, other.bits);
  }

  @Override
  public String toString() {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES);
    write(bytes);
    return HexFormat.ofDelimiter(":").formatHex(bytes.array());
  }
}
