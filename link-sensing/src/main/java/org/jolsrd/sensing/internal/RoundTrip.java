package org.jolsrd.sensing.internal;

import org.jspecify.annotations.Nullable;

/** Turns one link's samples of round-trip time into a bounded, steady cost, after RFC 9616. */
public final class RoundTrip {
  /** RFC 9616's weight of the past. */
  private static final double SMOOTHING = 0.836;

  private static final double DEAD_BAND_SHARE = 0.1;
  private static final double DEAD_BAND_MICROS = 2000;

  /** The cost is nothing up to the first time, and rises evenly to its most at the second. */
  public record Curve(long minMicros, long maxMicros, double maxCost) {
    double cost(double rttMicros) {
      return maxCost * Math.max(0, Math.min(1, (rttMicros - minMicros) / (maxMicros - minMicros)));
    }
  }

  private final int[] latestMicros = new int[3];
  private long samples;
  private double smoothedMicros;
  private double pricedMicros;

  /** The median of three comes first, so that one packet held up in a queue moves nothing. */
  public void onSample(int rttMicros) {
    latestMicros[(int) (samples++ % latestMicros.length)] = rttMicros;
    if (samples < latestMicros.length) {
      return;
    }
    int a = latestMicros[0];
    int b = latestMicros[1];
    int median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), latestMicros[2]));
    boolean first = samples == latestMicros.length;
    smoothedMicros = first ? median : SMOOTHING * smoothedMicros + (1 - SMOOTHING) * median;
    // Babel has its hysteresis in each node's choice of route. Here all must choose alike, so it
    // is in the cost.
    if (first
        || Math.abs(smoothedMicros - pricedMicros)
            > DEAD_BAND_MICROS + DEAD_BAND_SHARE * pricedMicros) {
      pricedMicros = smoothedMicros;
    }
  }

  /** Null until there are enough samples. */
  public @Nullable Delay delay(Curve curve) {
    return samples < latestMicros.length
        ? null
        : new Delay((int) Math.round(smoothedMicros), curve.cost(pricedMicros));
  }
}
