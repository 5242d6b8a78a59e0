package org.jolsrd.olsr.internal.topology;

import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;

/** Puts one originator's TCs in order: which are late, and which fragments make a whole. */
final class TcSequence {
  /** olsrd's windows: a TC further behind than this comes from a node that restarted. */
  private static final int LATE_SEQNOS = 1024;

  private static final int LATE_ANSNS = 256;

  /** So many late TCs in a row, with no newer one among them, come from a restart too. */
  private static final int RESTART_TCS = 5;

  // Of the newest TC.
  int seqno;
  int ansn;
  long bornNanos;

  private int lateCount;
  private long firstLateNanos;
  private int nextFragmentSeqno = -1;

  /**
   * Takes a TC as the newest, unless it was overtaken on its way. Tells whether it did.
   *
   * @param mayBeLate false if nothing is held that a late TC could undo
   */
  boolean advance(long nowNanos, int newSeqno, int newAnsn, boolean mayBeLate) {
    if (mayBeLate
        && SequenceNumbers.distance(newSeqno, seqno) <= LATE_SEQNOS
        && SequenceNumbers.distance(newAnsn, ansn) <= LATE_ANSNS) {
      firstLateNanos = lateCount++ == 0 ? nowNanos : firstLateNanos;
      if (lateCount < RESTART_TCS || nowNanos - firstLateNanos < Durations.LATE_TCS_NANOS) {
        return false;
      }
    }
    seqno = newSeqno;
    ansn = newAnsn;
    bornNanos = nowNanos;
    lateCount = 0;
    return true;
  }

  /** Takes a record as the newest TC. Tells whether it holds: a newer one may have outdated it. */
  boolean advance(Version record, int newAnsn, boolean mayBeLate) {
    return (mayBeLate && new Version(seqno, bornNanos).isNewerThan(record))
        ? newAnsn == ansn
        : advance(record.bornNanos(), record.seqno(), newAnsn, false);
  }

  /** Whether this TC is the last of fragments that all came. They are numbered in a row. */
  boolean completes(Tc tc, int fragmentSeqno) {
    boolean unbroken = tc.lowerBorder() == Tc.OPEN || fragmentSeqno == nextFragmentSeqno;
    boolean last = tc.upperBorder() == Tc.OPEN;
    nextFragmentSeqno = unbroken && !last ? SequenceNumbers.next(fragmentSeqno) : -1;
    return unbroken && last;
  }
}
