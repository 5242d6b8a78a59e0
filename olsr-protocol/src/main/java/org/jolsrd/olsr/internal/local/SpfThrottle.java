package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;

/** When routes are calculated after a change, and how much of that work is needed. */
public final class SpfThrottle {

  /** Lets related changes arrive before all routes are calculated. */
  private static final long GATHER_NANOS = 2 * MILLISECOND;

  /** The pause after a calculation grows with its work, which caps its share of the CPU. */
  private static final long PAUSE_PER_DESTINATION_NANOS = 40_000;

  private static final long MAX_DRIFT_NANOS = 250 * MILLISECOND;
  private static final long MIN_PAUSE_NANOS = 10 * MILLISECOND;

  private long routesNanos = NEVER;
  private long routesAllowedNanos;
  private boolean onlyEdgesChanged;

  public void requestRoutes(long nowNanos) {
    onlyEdgesChanged = false;
    requestPaths(nowNanos, GATHER_NANOS);
  }

  /**
   * Asks for routes after a change of other nodes' edges alone, which costs less than waking again.
   */
  public void requestPaths(long nowNanos) {
    requestPaths(nowNanos, 0);
  }

  /** Costs drift all the time in a large mesh, and are cheaper to follow several at once. */
  public void requestPathsAfterDrift(long nowNanos, int nodes) {
    requestPaths(
        nowNanos,
        Math.max(GATHER_NANOS, Math.min(MAX_DRIFT_NANOS, nodes * PAUSE_PER_DESTINATION_NANOS)));
  }

  private void requestPaths(long nowNanos, long waitNanos) {
    routesNanos = Math.min(routesNanos, Math.max(nowNanos + waitNanos, routesAllowedNanos));
  }

  public boolean areRoutesDue(long nowNanos) {
    return routesNanos <= nowNanos;
  }

  public boolean onlyEdgesChanged() {
    return onlyEdgesChanged;
  }

  public void onRoutesCalculated(long nowNanos, int destinations) {
    routesNanos = NEVER;
    onlyEdgesChanged = true;
    routesAllowedNanos =
        nowNanos + Math.max(MIN_PAUSE_NANOS, destinations * PAUSE_PER_DESTINATION_NANOS);
  }

  public long nextNanos() {
    return routesNanos;
  }
}
