package org.jolsrd.olsr.internal.emission;

import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.LocalNode;

/** When an unchanged TC, MID or HNA is flooded again, if the file does not say. */
final class Repeats {
  private final LocalNode local;
  private final Economy economy;
  private long dueNanos;

  Repeats(LocalNode local, Economy economy) {
    this.local = local;
    this.economy = economy;
  }

  /** Whether repeats may wait until {@link #isDue}. */
  boolean areRare(long nowNanos, Timing timing) {
    return local.allNodesRepair(nowNanos)
        && local.allows(economy)
        && timing.validityNanos() >= Durations.MIN_RARE_VALIDITY_NANOS;
  }

  boolean isDue(long nowNanos) {
    return nowNanos >= dueNanos;
  }

  /** The next one comes before the record is stale, at four fifths of its validity. */
  void onFlood(long nowNanos, Timing timing, boolean isRepairable) {
    dueNanos =
        nowNanos
            + (isRepairable
                ? (long) (local.random().nextDouble(0.5, 0.7) * timing.validityNanos())
                : timing.intervalNanos());
  }
}
