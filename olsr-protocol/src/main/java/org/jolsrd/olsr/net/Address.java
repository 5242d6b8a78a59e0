package org.jolsrd.olsr.net;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An IP address, left-aligned in 128 bits so that both families share prefix arithmetic. */
public record Address(Family family, long high, long low) implements Comparable<Address> {
  private static final Pattern IPV4 = Pattern.compile("(0|[1-9]\\d{0,2})(\\.(0|[1-9]\\d{0,2})){3}");
  private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]+");

  /** Parses a literal; never asks a resolver. */
  public static Address parse(String text) {
    if (IPV4.matcher(text).matches()) {
      int[] octets = Arrays.stream(text.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
      if (Arrays.stream(octets).allMatch(octet -> octet <= 255)) {
        return ipv4(octets[0] << 24 | octets[1] << 16 | octets[2] << 8 | octets[3]);
      }
    } else if (IPV6.matcher(text).matches()) {
      try {
        Address address = of(InetAddress.getByName("[" + text + "]").getAddress());
        // Java reads an IPv4-mapped literal as IPv4.
        return address.family == Family.IPV6
            ? address
            : new Address(Family.IPV6, 0, 0xFFFFL << 32 | address.high >>> 32);
      } catch (UnknownHostException e) {
        throw new IllegalArgumentException("'" + text + "' is not an IPv6 address", e);
      }
    }
    throw new IllegalArgumentException("'" + text + "' is not an IP address");
  }

  public static Address ipv4(int bits) {
    return new Address(Family.IPV4, (long) bits << 32, 0);
  }

  /** The address held in 4 or 16 bytes. */
  public static Address of(byte[] bytes) {
    return read(bytes.length == 4 ? Family.IPV4 : Family.IPV6, ByteBuffer.wrap(bytes));
  }

  public static Address read(Family family, ByteBuffer in) {
    return family == Family.IPV4
        ? ipv4(in.getInt())
        : new Address(family, in.getLong(), in.getLong());
  }

  /** 0.0.0.0 or ::. */
  public static Address unspecified(Family family) {
    return new Address(family, 0, 0);
  }

  /** The netmask of a prefix length. */
  public static Address mask(Family family, int length) {
    return new Address(family, leadingOnes(length), leadingOnes(length - 64));
  }

  private static long leadingOnes(int count) {
    return count <= 0 ? 0 : count >= 64 ? -1 : -1L << (64 - count);
  }

  public void write(ByteBuffer out) {
    if (family == Family.IPV4) {
      out.putInt((int) (high >>> 32));
    } else {
      out.putLong(high).putLong(low);
    }
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(family.bytes());
    write(out);
    return out.array();
  }

  /** This address with every bit after the first {@code length} cleared. */
  public Address truncate(int length) {
    return new Address(family, high & leadingOnes(length), low & leadingOnes(length - 64));
  }

  /** How many leading bits this address shares with another. */
  public int commonBits(Address other) {
    int bits =
        high != other.high
            ? Long.numberOfLeadingZeros(high ^ other.high)
            : 64 + Long.numberOfLeadingZeros(low ^ other.low);
    return Math.min(bits, family.bits());
  }

  /** Whether a node can have this address: not unspecified, loopback, multicast or broadcast. */
  public boolean isUnicast() {
    int first = (int) (high >>> 56);
    return family == Family.IPV4
        ? first != 0 && first != 127 && first >> 4 != 0xE && high >> 32 != -1
        : first != 0xFF && !(high == 0 && (low == 0 || low == 1));
  }

  public boolean isMulticast() {
    return family == Family.IPV4 ? high >>> 60 == 0xE : high >>> 56 == 0xFF;
  }

  @Override
  public int compareTo(Address other) {
    if (family != other.family) {
      return family.compareTo(other.family);
    }
    return high != other.high
        ? Long.compareUnsigned(high, other.high)
        : Long.compareUnsigned(low, other.low);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Address that
        && high == that.high
        && low == that.low
        && family == that.family;
  }

  // Mixed, since mesh addresses differ in few bits; the same in every run, so seeded tests repeat.
  @Override
  public int hashCode() {
    long folded = 31L * Long.hashCode(high) + Long.hashCode(low);
    return (int) ((folded * 0x9E3779B97F4A7C15L) >>> 32);
  }

  /** Dotted quad, or the canonical form of RFC 5952. */
  @Override
  public String toString() {
    if (family == Family.IPV4) {
      return (high >>> 56)
          + "."
          + (high >>> 48 & 255)
          + "."
          + (high >>> 40 & 255)
          + "."
          + (high >>> 32 & 255);
    }
    int gapStart = -1;
    int gapLength = 1;
    for (int i = 0, run = 0; i < 8; i++) {
      run = group(i) == 0 ? run + 1 : 0;
      if (run > gapLength) {
        gapLength = run;
        gapStart = i - run + 1;
      }
    }
    return gapStart < 0
        ? groups(0, 8)
        : groups(0, gapStart) + "::" + groups(gapStart + gapLength, 8);
  }

  private int group(int index) {
    return (int) ((index < 4 ? high : low) >>> (48 - 16 * (index % 4))) & 0xFFFF;
  }

  private String groups(int from, int to) {
    StringJoiner text = new StringJoiner(":");
    for (int i = from; i < to; i++) {
      text.add(Integer.toHexString(group(i)));
    }
    return text.toString();
  }
}
