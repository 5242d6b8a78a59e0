package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.SECOND;

/**
 * Whether the mesh has a node that cannot ask for repair. Its neighbours know, and everyone passes
 * on the time that is left. That shrinks with every hop, so the rumour dies without its source.
 */
public final class LegacyPresence {
  private long untilNanos;

  public boolean isPresent(long nowNanos) {
    return nowNanos < untilNanos;
  }

  public void onNeighbor(long nowNanos) {
    untilNanos = nowNanos + Durations.LEGACY_HOLD_SECONDS * SECOND;
  }

  public void onRumor(long nowNanos, int secondsLeft) {
    untilNanos =
        Math.max(
            untilNanos,
            nowNanos + (Math.min(Durations.LEGACY_HOLD_SECONDS, secondsLeft) - 1) * SECOND);
  }

  public int secondsLeft(long nowNanos) {
    return (int) Math.max(0, (untilNanos - nowNanos) / SECOND);
  }
}
