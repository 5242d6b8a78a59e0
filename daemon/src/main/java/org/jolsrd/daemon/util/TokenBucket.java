package org.jolsrd.daemon.util;

/** Lets a burst through, then one per interval. */
final class TokenBucket {
  private final int burst;
  private final long intervalNanos;
  private double credit;
  private long lastNanos;
  private long skipped;

  TokenBucket(int burst, long intervalNanos) {
    this.burst = burst;
    this.intervalNanos = intervalNanos;
    this.credit = burst;
  }

  /** Returns how many were refused since the last one let through, or -1 to refuse this one. */
  synchronized long admit(long nowNanos) {
    credit =
        Math.min(burst, credit + Math.max(0.0, (double) (nowNanos - lastNanos) / intervalNanos));
    lastNanos = nowNanos;
    if (credit < 1) {
      skipped++;
      return -1;
    }
    credit--;
    long count = skipped;
    skipped = 0;
    return count;
  }
}
