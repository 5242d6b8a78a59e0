package org.jolsrd.olsr.internal.topology;

import com.google.common.hash.Hashing;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Message;

/**
 * The place of one part of a node's TC, MID or HNA. A later message in the same slot replaces the
 * earlier. Slots are in the order of their positions, which spread the nodes evenly.
 */
public record Slot(int position, Address originator, int type, int part)
    implements Comparable<Slot> {
  public static final int PARTS = 128;
  static final int POSITION_BITS = 16;
  static final int POSITIONS = 1 << POSITION_BITS;

  /** Relays keep the sum of TTL and hop count, so it can name the part. olsrd starts at 255. */
  private static final int FIRST_TTL = Message.MAX_TTL - 1;

  public static Slot of(Address originator, int type, int part) {
    return new Slot(
        Hashing.murmur3_32_fixed().hashBytes(originator.toBytes()).asInt()
            >>> (Integer.SIZE - POSITION_BITS),
        originator,
        type,
        part);
  }

  /** Whether a message is a jolsrd node's flood of its TC, MID or HNA. */
  public static boolean isRecord(int type, int vtime, int part) {
    boolean isKept = type == Message.LQ_TC || type == Message.MID || type == Message.HNA;
    return isKept && part >= 0 && part < PARTS && vtime != 0;
  }

  static int part(Message message) {
    return FIRST_TTL - message.ttl() - message.hops();
  }

  /** Comes before every real slot of a position. */
  static Slot before(int position) {
    return new Slot(position, Address.unspecified(Family.IPV4), 0, 0);
  }

  public static int ttl(int part) {
    return FIRST_TTL - part;
  }

  @Override
  public int compareTo(Slot other) {
    int order = position - other.position;
    order = order != 0 ? order : originator.compareTo(other.originator);
    return order != 0 ? order : (type - other.type) * PARTS + part - other.part;
  }
}
