package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/**
 * One message (RFC 3626, section 3.3.2). The body of a received message is a view of its packet,
 * valid as long as that is.
 */
public record Message(
    int type, int vtime, Address originator, int ttl, int hops, int seqno, ByteBuffer body) {
  public static final int HELLO = 1;
  public static final int TC = 2;
  public static final int MID = 3;
  public static final int HNA = 4;

  /** A datagram from a LAN, carried by the mdns or p2pd plugin. */
  public static final int DISCOVERY = 132;

  public static final int LQ_HELLO = 201;
  public static final int LQ_TC = 202;

  /** Private to jolsrd; see docs/metric.md. */
  public static final int BEACON = 221;

  /** Private to jolsrd; see docs/security.md. */
  public static final int SEAL = 222;

  public static final int MAX_TTL = 255;

  public static int headerBytes(Family family) {
    return 8 + family.bytes();
  }

  public int sizeBytes() {
    return headerBytes(originator.family()) + body.remaining();
  }

  public long validityNanos() {
    return TimeByte.toNanos(vtime);
  }

  /** This message as the next hop gets it. */
  public Message relayed() {
    return new Message(type, vtime, originator, ttl - 1, hops + 1, seqno, body);
  }

  public void write(ByteBuffer out) {
    out.put((byte) type).put((byte) vtime).putShort((short) sizeBytes());
    originator.write(out);
    out.put((byte) ttl).put((byte) hops).putShort((short) seqno).put(body.duplicate());
  }

  /** Reads the next message, or returns null if its size cannot be right. */
  static @Nullable Message read(Family family, ByteBuffer in) {
    int headerBytes = headerBytes(family);
    int size = in.remaining() < headerBytes ? 0 : in.getChar(in.position() + 2);
    if (size < headerBytes || size > in.remaining() || size % 4 != 0) {
      return null;
    }
    int end = in.position() + size;
    int type = in.get() & 255;
    int vtime = in.get() & 255;
    in.getChar();
    Address originator = Address.read(family, in);
    int ttl = in.get() & 255;
    int hops = in.get() & 255;
    int seqno = in.getChar();
    ByteBuffer body = in.slice(in.position(), size - headerBytes);
    in.position(end);
    return new Message(type, vtime, originator, ttl, hops, seqno, body);
  }
}
