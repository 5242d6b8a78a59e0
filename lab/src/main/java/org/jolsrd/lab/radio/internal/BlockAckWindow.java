package org.jolsrd.lab.radio.internal;

import java.util.function.IntPredicate;

/**
 * The sender's side of a BlockAck session whose queue is never empty. No frame may be sent that is
 * 64 or more after the oldest one still owed, so a lost subframe shortens the next aggregates.
 */
public final class BlockAckWindow {
  public static final int SIZE = 64;

  /** ath9k's limit. */
  private static final int MAX_ATTEMPTS = 30;

  private final int[] attempts = new int[SIZE];

  /** Bit 0 stands for the oldest frame that is owed. */
  private long owed = -1;

  private int oldest;
  private int dropped;

  /** How many subframes the next aggregate has, if it may have so many. */
  public int length(int maxSubframes) {
    return Math.min(maxSubframes, Long.bitCount(owed));
  }

  /**
   * Sends the oldest frames that are owed, and returns how many arrived.
   *
   * @param arrives is asked for each place in the aggregate
   */
  public int transmit(int subframes, IntPredicate arrives) {
    int arrived = 0;
    long unsent = owed;
    for (int place = 0; place < subframes; place++, unsent &= unsent - 1) {
      if (arrives.test(place)) {
        arrived++;
        owed &= ~Long.lowestOneBit(unsent);
        attempts[slot(unsent)] = 0;
      } else {
        attempts[slot(unsent)]++;
      }
    }
    return arrived;
  }

  /** Ends an exchange: gives up the frames that were tried too often, and moves the window on. */
  public void advance() {
    dropped = 0;
    // No frame has been tried more often than an older one.
    for (; owed != 0 && attempts[slot(owed)] >= MAX_ATTEMPTS; owed &= owed - 1) {
      attempts[slot(owed)] = 0;
      dropped++;
    }
    int done = Long.numberOfTrailingZeros(owed);
    owed = done == SIZE ? -1 : ~(~owed >>> done);
    oldest = (oldest + done) % SIZE;
  }

  /** By the latest {@link #advance}. */
  public int dropped() {
    return dropped;
  }

  private int slot(long frames) {
    return (oldest + Long.numberOfTrailingZeros(frames)) % SIZE;
  }
}
