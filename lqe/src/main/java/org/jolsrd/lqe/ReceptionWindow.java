package org.jolsrd.lqe;

import org.jolsrd.olsr.wire.SequenceNumbers;

/** The packets of the last 32 seconds that arrived and that were sent, by their numbers. */
final class ReceptionWindow {
  static final int SECONDS = 32;

  private final int[] received = new int[SECONDS];
  private final int[] sent = new int[SECONDS];
  private int slot;
  private int lastSeqno = -1;
  private int receivedSum;
  private int sentSum;

  /** Returns how many were sent since the packet before; 0 for a repeat. */
  int onPacket(int seqno) {
    if (seqno == lastSeqno) {
      return 0;
    }
    int count = lastSeqno < 0 ? 1 : 1 + SequenceNumbers.lostBetween(lastSeqno, seqno);
    lastSeqno = seqno;
    received[slot]++;
    receivedSum++;
    sent[slot] += count;
    sentSum += count;
    return count;
  }

  void nextSecond() {
    slot = (slot + 1) % SECONDS;
    receivedSum -= received[slot];
    sentSum -= sent[slot];
    received[slot] = 0;
    sent[slot] = 0;
  }

  int received() {
    return receivedSum;
  }

  int sent() {
    return sentSum;
  }
}
