package org.jolsrd.lqe;

import org.jolsrd.olsr.wire.SequenceNumbers;

/** The packets of the last 32 seconds that arrived and that were sent, by their numbers. */
final class ReceptionWindow {
  static final int SECONDS = 32;

  private final int[] received = new int[SECONDS];
  private final int[] sent = new int[SECONDS];
  private int slot;
  private int lastSeqno = -1;

  /** Bit n is set if the packet n before the last has not come. */
  private int missing;

  private int receivedSum;
  private int sentSum;

  /** Returns the change in the number of lost packets: -1 if this one had been given up. */
  int onPacket(int seqno) {
    int behind = SequenceNumbers.distance(seqno, lastSeqno);
    if (lastSeqno >= 0 && behind < Integer.SIZE) {
      boolean wasMissing = (missing & (1 << behind)) != 0;
      missing &= ~(1 << behind);
      count(wasMissing ? 1 : 0, 0);
      return wasMissing ? -1 : 0;
    }
    int lost = lastSeqno < 0 ? 0 : SequenceNumbers.lostBetween(lastSeqno, seqno);
    missing = lost >= Integer.SIZE - 1 ? ~1 : (missing << (lost + 1)) | ((2 << lost) - 2);
    lastSeqno = seqno;
    count(1, lost + 1);
    return lost;
  }

  private void count(int newlyReceived, int newlySent) {
    received[slot] += newlyReceived;
    receivedSum += newlyReceived;
    sent[slot] += newlySent;
    sentSum += newlySent;
  }

  void nextSecond() {
    slot = (slot + 1) % SECONDS;
    receivedSum -= received[slot];
    sentSum -= sent[slot];
    received[slot] = 0;
    sent[slot] = 0;
  }

  int received() {
    return Math.min(receivedSum, sentSum);
  }

  int sent() {
    return sentSum;
  }
}
