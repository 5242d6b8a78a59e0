package org.jolsrd.sensing;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * The body of a beacon; docs/metric.md has the layout.
 *
 * @param mac the sending interface's address, if it has one
 */
public record Beacon(@Nullable MacAddress mac) {
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 8;

  /** Later versions may only append, so any version reads as this one. */
  public static Beacon decode(ByteBuffer body) throws MalformedException {
    if (body.remaining() < HEADER_BYTES) {
      throw new MalformedException("a beacon of " + body.remaining() + " bytes");
    }
    ByteBuffer in = body.slice().position(2);
    MacAddress mac = MacAddress.read(in);
    return new Beacon(mac.bits() == 0 ? null : mac);
  }

  public ByteBuffer encode() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES).put((byte) VERSION).put((byte) 0);
    (mac == null ? new MacAddress(0) : mac).write(out);
    return out.flip();
  }
}
