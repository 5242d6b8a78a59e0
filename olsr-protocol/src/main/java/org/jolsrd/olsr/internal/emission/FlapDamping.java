package org.jolsrd.olsr.internal.emission;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Address;

/** The more often a link has relapsed lately, the longer good news of it must last to be told. */
final class FlapDamping {
  /** Between one and two, so that a single fade is never held against a link. */
  private static final double FREE_FLAPS = 1.2;

  private static final double FORGOTTEN_FLAPS = 0.1;

  private static final class History {
    double flaps;
    long flapNanos;
    long unimprovedNanos;

    /** When good news was told, if that is the latest. */
    long improvedNanos = NEVER;

    double flapsAt(long nowNanos) {
      return flaps
          * Math.pow(0.5, (double) (nowNanos - flapNanos) / Durations.FLAP_HALF_LIFE_NANOS);
    }
  }

  private final Map<Address, History> histories = new HashMap<>();

  void onImproved(long nowNanos, List<Address> neighbors) {
    for (Address neighbor : neighbors) {
      History history = histories.get(neighbor);
      if (history != null) {
        history.improvedNanos = Math.min(history.improvedNanos, nowNanos);
      }
    }
  }

  /** A link that only gets worse, as a node walks away, does not flap. */
  void onWorsened(long nowNanos, List<Address> neighbors) {
    histories.values().removeIf(history -> history.flapsAt(nowNanos) < FORGOTTEN_FLAPS);
    for (Address neighbor : neighbors) {
      History history =
          histories.size() < Limits.LINKS
              ? histories.computeIfAbsent(neighbor, unused -> new History())
              : histories.get(neighbor);
      if (history == null) {
        continue;
      }
      boolean isRelapse =
          history.improvedNanos != NEVER
              && nowNanos - history.improvedNanos < Durations.PROVEN_NANOS;
      history.flaps = Math.max(1, history.flapsAt(nowNanos) + (isRelapse ? 1 : 0));
      history.flapNanos = nowNanos;
      history.improvedNanos = NEVER;
      history.unimprovedNanos = nowNanos;
    }
  }

  /** The link is no better than was told. */
  void onUnimproved(long nowNanos, Address neighbor) {
    History history = histories.get(neighbor);
    if (history != null) {
      history.unimprovedNanos = nowNanos;
    }
  }

  boolean isFlapping(long nowNanos, Address neighbor) {
    History history = histories.get(neighbor);
    return history != null && history.flapsAt(nowNanos) > FREE_FLAPS;
  }

  boolean holds(long nowNanos, Address neighbor) {
    History history = histories.get(neighbor);
    return history != null
        && history.improvedNanos == NEVER
        && nowNanos - history.unimprovedNanos
            < Math.min(
                Durations.MAX_FLAP_HOLD_NANOS,
                (history.flapsAt(nowNanos) - FREE_FLAPS) * Durations.HOLD_PER_FLAP_NANOS);
  }
}
