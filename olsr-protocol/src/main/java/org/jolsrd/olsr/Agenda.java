package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.random.RandomGenerator;

/** Work that changes have asked for, and how soon the rate limits let it run. */
final class Agenda {
  /** Triggered updates come in bursts of at most this many, then one per interval. */
  private static final int UPDATE_BURST = 5;

  private static final long UPDATE_INTERVAL_NANOS = SECOND;
  private static final long JITTER_NANOS = 20 * MILLISECOND;

  /** Lets related changes arrive before all routes are calculated. */
  private static final long GATHER_NANOS = 2 * MILLISECOND;

  /** The pause after a calculation grows with its work, which caps its share of the CPU. */
  private static final long PAUSE_PER_DESTINATION_NANOS = 40_000;

  private static final long MAX_DRIFT_NANOS = 250 * MILLISECOND;
  private static final long MIN_PAUSE_NANOS = 10 * MILLISECOND;

  private final RandomGenerator random;
  private long updateNanos = NEVER;
  private long updateBudgetNanos;
  private long routesNanos = NEVER;
  private long routesAllowedNanos;
  private boolean onlyEdgesChanged;

  Agenda(RandomGenerator random) {
    this.random = random;
  }

  /** A moment very soon, but not the one that the other receivers of a broadcast pick. */
  long soon(long nowNanos) {
    return nowNanos + random.nextLong(JITTER_NANOS);
  }

  /** Asks for whichever of HELLO and TC have news. */
  void requestUpdate(long nowNanos) {
    if (updateNanos == NEVER) {
      updateNanos =
          soon(Math.max(nowNanos, updateBudgetNanos - (UPDATE_BURST - 1) * UPDATE_INTERVAL_NANOS));
    }
  }

  boolean takeUpdate(long nowNanos) {
    if (nowNanos < updateNanos) {
      return false;
    }
    updateNanos = NEVER;
    return true;
  }

  void chargeUpdate(long nowNanos) {
    updateBudgetNanos = Math.max(updateBudgetNanos, nowNanos) + UPDATE_INTERVAL_NANOS;
  }

  void requestRoutes(long nowNanos) {
    onlyEdgesChanged = false;
    requestRepair(nowNanos, GATHER_NANOS);
  }

  /**
   * Asks for routes after a change of other nodes' edges alone, which costs less than waking again.
   */
  void requestRepair(long nowNanos) {
    requestRepair(nowNanos, 0);
  }

  /** Costs drift all the time in a large mesh, and are cheaper to follow several at once. */
  void requestRepairAfterDrift(long nowNanos, int nodes) {
    requestRepair(
        nowNanos,
        Math.max(GATHER_NANOS, Math.min(MAX_DRIFT_NANOS, nodes * PAUSE_PER_DESTINATION_NANOS)));
  }

  private void requestRepair(long nowNanos, long waitNanos) {
    routesNanos = Math.min(routesNanos, Math.max(nowNanos + waitNanos, routesAllowedNanos));
  }

  boolean areRoutesDue(long nowNanos) {
    return routesNanos <= nowNanos;
  }

  boolean onlyEdgesChanged() {
    return onlyEdgesChanged;
  }

  void onRoutesCalculated(long nowNanos, int destinations) {
    routesNanos = NEVER;
    onlyEdgesChanged = true;
    routesAllowedNanos =
        nowNanos + Math.max(MIN_PAUSE_NANOS, destinations * PAUSE_PER_DESTINATION_NANOS);
  }

  long nextNanos() {
    return Math.min(updateNanos, routesNanos);
  }
}
