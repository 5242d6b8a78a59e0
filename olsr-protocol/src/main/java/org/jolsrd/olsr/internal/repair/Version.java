package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.SECOND;

/**
 * Which of a slot's messages is meant.
 *
 * @param bornNanos when its originator sent it, as far as this node can tell
 */
record Version(int seqno, long bornNanos) {
  /** No flood takes longer, so a greater difference in age decides, even across a restart. */
  private static final long FLIGHT_NANOS = 30 * SECOND;

  private static final int CLOSE_SEQNOS = 1024;

  /** Sixteen bits of it reach past the longest validity. */
  private static final long AGE_UNIT_NANOS = SECOND / 16;

  static Version ofAge(long nowNanos, int seqno, int age) {
    return new Version(seqno, nowNanos - age * AGE_UNIT_NANOS);
  }

  /** Rounded up, so that no record gets younger by being handed on. */
  int age(long nowNanos) {
    return (int) Math.min(0xFFFF, (nowNanos - bornNanos) / AGE_UNIT_NANOS + 1);
  }

  boolean isNewerThan(Version other) {
    int ahead = (short) (seqno - other.seqno);
    if (ahead == 0) {
      return false;
    }
    boolean isClose =
        Math.abs(ahead) <= CLOSE_SEQNOS && Math.abs(bornNanos - other.bornNanos) <= FLIGHT_NANOS;
    return isClose ? ahead > 0 : bornNanos > other.bornNanos;
  }
}
