package org.jolsrd.daemon.node.internal.multicast;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/** bmf's UDP payload: type 1, length 6, two zero bytes, a CRC, and an IPv4 packet. */
public final class BmfPacket {
  public static final int PORT = 50698;

  /** olsrd reads no more. */
  public static final int MAX_BYTES = 2048;

  static final int HEADER_BYTES = 8;

  private static final int TYPE_AND_LENGTH = 0x0106_0000;
  private static final int CRC_SPAN_BYTES = 256;

  private BmfPacket() {}

  /** The result is a view of the payload. */
  static IpPacket decode(ByteBuffer payload) throws MalformedException {
    ByteBuffer in = payload.slice();
    if (in.limit() < HEADER_BYTES || in.limit() > MAX_BYTES || in.getInt() != TYPE_AND_LENGTH) {
      throw new MalformedException("not a bmf packet");
    }
    IpPacket packet = IpPacket.decode(in.position(HEADER_BYTES));
    if (packet.family() != Family.IPV4) {
      throw new MalformedException("bmf carries only IPv4");
    }
    return packet;
  }

  /** Fills {@code out}, and flips it. */
  static ByteBuffer encode(IpPacket packet, ByteBuffer out) {
    return out.clear().putInt(TYPE_AND_LENGTH).putInt(crc(packet)).put(packet.bytes()).flip();
  }

  /** What olsrd knows a packet by: its first bytes, with a fixed TTL and header checksum. */
  private static int crc(IpPacket packet) {
    byte[] head = new byte[Math.min(CRC_SPAN_BYTES, packet.length())];
    packet.bytes().get(head);
    head[8] = (byte) 0xFF;
    head[10] = 0x5A;
    head[11] = 0x5A;
    CRC32 crc = new CRC32();
    crc.update(head);
    return (int) crc.getValue();
  }
}
