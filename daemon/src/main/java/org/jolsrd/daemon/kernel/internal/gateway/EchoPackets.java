package org.jolsrd.daemon.kernel.internal.gateway;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/**
 * Echo requests as whole IP packets, and their replies.
 *
 * @param token tells our replies from those to others, and from forged ones
 */
record EchoPackets(Family family, long token) {
  private static final int ECHO_BYTES = 16;
  private static final int TTL = 64;
  private static final int BARE = 0;
  private static final int TUNNELLED = 1;

  int icmpProtocol() {
    return family == Family.IPV4 ? 1 : 58;
  }

  int replyType() {
    return family == Family.IPV4 ? 0 : 129;
  }

  /** An ordinary request, whose reply means nothing to us. */
  byte[] bare(Address from, Address to) {
    return request(from, to, BARE);
  }

  /** A request as a tunnel between the two would carry it. */
  byte[] tunnelled(Address from, Address to) {
    return packet(from, to, family == Family.IPV4 ? 4 : 41, request(from, to, TUNNELLED));
  }

  /** Takes what a raw socket delivers, which in IPv4 begins with the IP header. */
  boolean answersTunnelled(ByteBuffer received) {
    ByteBuffer in = received.slice();
    int at = family == Family.IPV4 && in.hasRemaining() ? 4 * (in.get(0) & 15) : 0;
    return in.remaining() == at + ECHO_BYTES
        && (in.get(at) & 255) == replyType()
        && in.getChar(at + 6) == TUNNELLED
        && in.getLong(at + 8) == token;
  }

  private byte[] request(Address from, Address to, int sequence) {
    ByteBuffer echo =
        ByteBuffer.allocate(ECHO_BYTES)
            .put((byte) (family == Family.IPV4 ? 8 : 128))
            .position(4)
            .putShort((short) token)
            .putShort((short) sequence)
            .putLong(token);
    int sum = sum(echo.array());
    if (family == Family.IPV6) {
      sum += sum(from.toBytes()) + sum(to.toBytes()) + ECHO_BYTES + icmpProtocol();
    }
    return packet(from, to, icmpProtocol(), echo.putShort(2, checksum(sum)).array());
  }

  private byte[] packet(Address from, Address to, int protocol, byte[] payload) {
    ByteBuffer out = ByteBuffer.allocate((family == Family.IPV4 ? 20 : 40) + payload.length);
    if (family == Family.IPV4) {
      out.putInt(0x4500_0000 | out.capacity()).putInt(0).putInt(TTL << 24 | protocol << 16);
    } else {
      out.putInt(0x6000_0000).putInt(payload.length << 16 | protocol << 8 | TTL);
    }
    out.put(from.toBytes()).put(to.toBytes());
    if (family == Family.IPV4) {
      out.putShort(10, checksum(sum(out.array())));
    }
    return out.put(payload).array();
  }

  private static int sum(byte[] words) {
    return ByteBuffer.wrap(words).asCharBuffer().chars().sum();
  }

  /** RFC 1071. */
  private static short checksum(int sum) {
    int folded = (sum & 0xFFFF) + (sum >>> 16);
    return (short) ~(folded + (folded >>> 16));
  }
}
