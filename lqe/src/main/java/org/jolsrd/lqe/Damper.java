package org.jolsrd.lqe;

import static org.jolsrd.olsr.Nanos.SECOND;

import org.jolsrd.olsr.Metric;

/** Keeps noise out of an advertised quality byte, and lets a sharp drop through at once. */
final class Damper {
  private static final double SMOOTHING_NANOS = 1.5 * SECOND;
  private static final double SHARP_DROP = 0.7;
  private static final double DEAD_BAND = 0.1;

  /** After this long even a small difference is advertised, so a steady link ends up exact. */
  private static final long SETTLE_NANOS = 10 * SECOND;

  private double smoothed;
  private int advertised;
  private long sampledNanos;
  private long advertisedNanos;

  int next(long nowNanos, double quality) {
    smoothed += (quality - smoothed) * -Math.expm1((sampledNanos - nowNanos) / SMOOTHING_NANOS);
    sampledNanos = nowNanos;
    boolean becameUsable = advertised < Metric.MIN_QUALITY && quality >= Metric.MIN_QUALITY;
    if (becameUsable || quality < SHARP_DROP * advertised) {
      smoothed = quality;
    }
    if (becameUsable
        || Math.abs(smoothed - advertised) > DEAD_BAND * advertised
        || nowNanos - advertisedNanos >= SETTLE_NANOS) {
      advertised = (int) Math.round(smoothed);
      advertisedNanos = nowNanos;
    }
    return advertised;
  }
}
