package org.jolsrd.lab.baseline.internal;

import org.jolsrd.lab.baseline.RateControl;

/** A choice of rates for a card that aggregates. Each chain is for one aggregate. */
public interface AggregateControl extends RateControl {
  /** Whether the latest chain starts with a sample, which travels outside any aggregate. */
  boolean isSampling();

  /**
   * An aggregate took the first {@code used} of its attempts. The card goes on to the next attempt
   * only if nothing arrived, so all that were acknowledged belong to the last.
   */
  void onBlockAck(long nowNanos, int[] attempts, int used, int subframes, int acked);
}
