package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.NEVER;

/** When routes are calculated after a change, and how much of that work is needed. */
public final class SpfThrottle {
  private long routesNanos = NEVER;
  private long routesAllowedNanos;
  private boolean onlyEdgesChanged;

  public void requestRoutes(long nowNanos) {
    onlyEdgesChanged = false;
    requestPaths(nowNanos, Durations.GATHER_NANOS);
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
        Math.max(
            Durations.GATHER_NANOS,
            Math.min(
                Durations.MAX_DRIFT_NANOS, nodes * Durations.SPF_PAUSE_PER_DESTINATION_NANOS)));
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
        nowNanos
            + Math.max(
                Durations.MIN_SPF_PAUSE_NANOS,
                destinations * Durations.SPF_PAUSE_PER_DESTINATION_NANOS);
  }

  public long nextNanos() {
    return routesNanos;
  }
}
