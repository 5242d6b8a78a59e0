package org.jolsrd.daemon.node.internal.multicast;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/** A view of an IPv4 or IPv6 packet. Its setters change the bytes, and keep the checksums right. */
public final class IpPacket {
  static final int ICMP = 1;
  static final int UDP = 17;
  static final int UDP_HEADER_BYTES = 8;
  static final int NO_PORT = -1;

  private static final int IPV4_HEADER_BYTES = 20;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int MORE_FRAGMENTS = 0x2000;
  private static final int FRAGMENT_OFFSET = 0x1FFF;
  private static final int IPV4_CHECKSUM_AT = 10;
  private static final int UDP_CHECKSUM_AT = 6;

  private final ByteBuffer bytes;
  private final boolean ipv4;
  private final int headerBytes;

  private IpPacket(ByteBuffer bytes, boolean ipv4, int headerBytes) {
    this.bytes = bytes;
    this.ipv4 = ipv4;
    this.headerBytes = headerBytes;
  }

  /** Leaves out whatever pads the packet. */
  public static IpPacket decode(ByteBuffer buffer) throws MalformedException {
    ByteBuffer in = buffer.slice();
    int version = in.limit() < IPV4_HEADER_BYTES ? 0 : (in.get(0) & 0xFF) >> 4;
    if (version != 4 && version != 6) {
      throw new MalformedException("not an IP packet");
    }
    int headerBytes = version == 4 ? 4 * (in.get(0) & 0xF) : IPV6_HEADER_BYTES;
    int length = version == 4 ? in.getChar(2) : IPV6_HEADER_BYTES + in.getChar(4);
    if (headerBytes < IPV4_HEADER_BYTES || headerBytes > length || length > in.limit()) {
      throw new MalformedException("an IP packet whose lengths do not fit");
    }
    IpPacket packet = new IpPacket(in.limit(length), version == 4, headerBytes);
    if (packet.hasUdpHeader()) {
      int carried = length - headerBytes;
      int claimed = carried < UDP_HEADER_BYTES ? 0 : in.getChar(headerBytes + 4);
      if (claimed < UDP_HEADER_BYTES || (claimed > carried && !packet.isFragment())) {
        throw new MalformedException("a UDP datagram whose length does not fit");
      }
    }
    return packet;
  }

  /** A datagram from and to the same port. */
  public static IpPacket udp(
      Address source, Address destination, int port, int ttl, ByteBuffer payload) {
    boolean ipv4 = source.family() == Family.IPV4;
    int headerBytes = ipv4 ? IPV4_HEADER_BYTES : IPV6_HEADER_BYTES;
    int udpBytes = UDP_HEADER_BYTES + payload.remaining();
    ByteBuffer out = ByteBuffer.allocate(headerBytes + udpBytes);
    if (ipv4) {
      out.putInt(0x4500_0000 | out.capacity()).putInt(0).putInt(UDP << 16);
    } else {
      out.putInt(0x6000_0000).putInt(udpBytes << 16 | UDP << 8);
    }
    source.write(out);
    destination.write(out);
    out.putChar((char) port).putChar((char) port).putInt(udpBytes << 16).put(payload.duplicate());
    IpPacket packet = new IpPacket(out.flip(), ipv4, headerBytes);
    packet.setTtl(ttl);
    packet.sumUdp();
    return packet;
  }

  public ByteBuffer bytes() {
    return bytes.duplicate();
  }

  int length() {
    return bytes.limit();
  }

  /** On the heap, with zeros after it up to a whole 32-bit word. */
  ByteBuffer paddedCopy() {
    return ByteBuffer.allocate((length() + 3) & ~3).put(0, bytes, 0, length());
  }

  IpPacket copy() {
    return new IpPacket(paddedCopy().limit(length()), ipv4, headerBytes);
  }

  public Family family() {
    return ipv4 ? Family.IPV4 : Family.IPV6;
  }

  public Address source() {
    return address(sourceAt());
  }

  public Address destination() {
    return address(sourceAt() + family().bytes());
  }

  private int sourceAt() {
    return ipv4 ? 12 : 8;
  }

  private Address address(int at) {
    return ipv4
        ? Address.ipv4(bytes.getInt(at))
        : new Address(Family.IPV6, bytes.getLong(at), bytes.getLong(at + 8));
  }

  int protocol() {
    return bytes.get(ipv4 ? 9 : 6) & 0xFF;
  }

  int ttl() {
    return bytes.get(ipv4 ? 8 : 7) & 0xFF;
  }

  /** An IPv6 fragment shows as another protocol. */
  boolean isFragment() {
    return ipv4 && (bytes.getChar(6) & (MORE_FRAGMENTS | FRAGMENT_OFFSET)) != 0;
  }

  private boolean hasUdpHeader() {
    return protocol() == UDP && !(ipv4 && (bytes.getChar(6) & FRAGMENT_OFFSET) != 0);
  }

  /** The UDP destination port, or {@link #NO_PORT}. */
  public int port() {
    return hasUdpHeader() ? bytes.getChar(headerBytes + 2) : NO_PORT;
  }

  /** Only for a packet with a port. */
  ByteBuffer udpPayload() {
    return bytes.slice(headerBytes + UDP_HEADER_BYTES, length() - headerBytes - UDP_HEADER_BYTES);
  }

  /**
   * The same for all copies of a packet. It leaves out what relays change: the TTL, the checksums,
   * and the destination of a broadcast.
   */
  long fingerprint() {
    CRC32 crc = new CRC32();
    int from = headerBytes;
    long ports = 0;
    if (protocol() == UDP && length() - from >= UDP_HEADER_BYTES) {
      ports = bytes.getLong(from) >>> 16;
      from += UDP_HEADER_BYTES;
    }
    crc.update(bytes.slice(from, length() - from));
    Address source = source();
    Address destination = destination();
    long identity = ipv4 ? bytes.getInt(4) : 0;
    long hash = mix(mix(mix(0, source.high()), source.low()), identity << 32 | crc.getValue());
    hash = mix(mix(hash, ports), length() << 8 | protocol());
    return destination.isMulticast() ? mix(mix(hash, destination.high()), destination.low()) : hash;
  }

  private static long mix(long hash, long word) {
    long mixed = (hash ^ word ^ word >>> 32) * 0x9E37_79B9_7F4A_7C15L;
    return mixed ^ mixed >>> 29;
  }

  void setTtl(int ttl) {
    bytes.put(ipv4 ? 8 : 7, (byte) ttl);
    sumHeader();
  }

  /** Only for IPv4. */
  void setDestination(Address destination) {
    int oldSum = sum(16, 4);
    destination.write(bytes.slice(16, 4));
    sumHeader();
    if (!hasUdpHeader() || udpChecksum() == 0) {
      return;
    }
    if (isFragment()) {
      // RFC 1624, equation 3.
      setUdpChecksum((~udpChecksum() & 0xFFFF) + (~oldSum & 0xFFFF) + sum(16, 4));
    } else {
      sumUdp();
    }
  }

  /**
   * Does the work that a sender behind a virtual interface left to a network card that the packet
   * never passed. The checksum then holds the sum of the pseudo-header alone.
   */
  void finishChecksum() {
    if (hasUdpHeader() && !isFragment() && udpChecksum() == sumOfPseudoHeader()) {
      sumUdp();
    }
  }

  private int udpChecksum() {
    return bytes.getChar(headerBytes + UDP_CHECKSUM_AT);
  }

  private int udpLength() {
    return bytes.getChar(headerBytes + 4);
  }

  private int sumOfPseudoHeader() {
    return fold(sum(sourceAt(), 2 * family().bytes()) + UDP + udpLength());
  }

  private void sumUdp() {
    bytes.putChar(headerBytes + UDP_CHECKSUM_AT, (char) 0);
    setUdpChecksum(sumOfPseudoHeader() + sum(headerBytes, udpLength()));
  }

  /** Zero would mean that there is none. */
  private void setUdpChecksum(int sum) {
    int checksum = ~fold(sum) & 0xFFFF;
    bytes.putChar(headerBytes + UDP_CHECKSUM_AT, (char) (checksum == 0 ? 0xFFFF : checksum));
  }

  private void sumHeader() {
    if (ipv4) {
      bytes.putChar(IPV4_CHECKSUM_AT, (char) 0);
      bytes.putChar(IPV4_CHECKSUM_AT, (char) ~sum(0, headerBytes));
    }
  }

  /** The ones' complement sum of RFC 1071. */
  private int sum(int from, int count) {
    long sum = 0;
    int at = from;
    for (; at + 4 <= from + count; at += 4) {
      sum += Integer.toUnsignedLong(bytes.getInt(at));
    }
    for (int shift = 24; at < from + count; at++, shift -= 8) {
      sum += (bytes.get(at) & 0xFFL) << shift;
    }
    return fold(sum);
  }

  private static int fold(long sum) {
    long folded = sum;
    while (folded > 0xFFFF) {
      folded = (folded & 0xFFFF) + (folded >>> 16);
    }
    return (int) folded;
  }
}
