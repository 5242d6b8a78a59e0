package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.SECOND;

import org.jolsrd.olsr.internal.local.Durations;

/**
 * Which of a node's messages is meant. This is the one order of records.
 *
 * @param bornNanos when its originator sent it, as far as this node can tell
 */
public record Version(int seqno, long bornNanos) {
  private static final int CLOSE_SEQNOS = 1024;

  /** Sixteen bits of it reach past the longest validity. */
  private static final long AGE_UNIT_NANOS = SECOND / 16;

  public static Version ofAge(long nowNanos, int seqno, int age) {
    return new Version(seqno, nowNanos - age * AGE_UNIT_NANOS);
  }

  /** Rounded up, so that no record gets younger by being handed on. */
  public int age(long nowNanos) {
    return (int) Math.min(0xFFFF, (nowNanos - bornNanos) / AGE_UNIT_NANOS + 1);
  }

  /** The younger wins, unless one may have overtaken the other on its way. */
  public boolean isNewerThan(Version other) {
    int ahead = (short) (seqno - other.seqno);
    long youngerNanos = bornNanos - other.bornNanos;
    if (ahead == 0) {
      return youngerNanos > Durations.AGE_ERROR_NANOS;
    }
    boolean isClose =
        Math.abs(ahead) <= CLOSE_SEQNOS && Math.abs(youngerNanos) <= Durations.FLIGHT_NANOS;
    return isClose ? ahead > 0 : youngerNanos > 0;
  }
}
