package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.random.RandomGenerator;

/** The HELLOs and TCs that should not wait for their timers, and the limit on their rate. */
public final class TriggeredUpdates {
  /** They come in bursts of at most this many, then one per interval. */
  private static final int BURST = 5;

  private final RandomGenerator random;

  private long dueNanos = NEVER;
  private long budgetNanos;

  public TriggeredUpdates(RandomGenerator random) {
    this.random = random;
  }

  /** A moment very soon, but not the one that the other receivers of a broadcast pick. */
  public long soon(long nowNanos) {
    return nowNanos + random.nextLong(Durations.JITTER_NANOS);
  }

  /** Asks for whichever of HELLO and TC have news. */
  public void request(long nowNanos) {
    if (dueNanos == NEVER) {
      dueNanos =
          soon(Math.max(nowNanos, budgetNanos - (BURST - 1) * Durations.UPDATES_APART_NANOS));
    }
  }

  public long dueNanos() {
    return dueNanos;
  }

  public boolean take(long nowNanos) {
    if (nowNanos < dueNanos) {
      return false;
    }
    dueNanos = NEVER;
    return true;
  }

  public void charge(long nowNanos) {
    budgetNanos = Math.max(budgetNanos, nowNanos) + Durations.UPDATES_APART_NANOS;
  }
}
