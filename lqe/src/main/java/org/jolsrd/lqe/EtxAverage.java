package org.jolsrd.lqe;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.function.DoubleSupplier;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;

/** olsrd's etx_float and etx_fpm: a moving average over HELLOs heard and missed. */
public final class EtxAverage implements LinkEstimator {
  private static final int QUICK_START_STEPS = 12;
  private static final double QUICK_START_AGING = 0.25;

  private final double aging;
  private final DoubleSupplier multiplier;
  private double average;
  private long steps;
  private long helloNanos;
  private long nextMissNanos = NEVER;

  public EtxAverage(double aging, DoubleSupplier multiplier) {
    this.aging = aging;
    this.multiplier = multiplier;
  }

  @Override
  public void onHello(long nowNanos, long intervalNanos) {
    chargeMisses(nowNanos);
    step(multiplier.getAsDouble());
    helloNanos = intervalNanos;
    nextMissNanos = nowNanos + intervalNanos * 3 / 2;
  }

  @Override
  public int quality(long nowNanos) {
    chargeMisses(nowNanos);
    return (int) Math.round(average * Metric.MAX_QUALITY);
  }

  private void chargeMisses(long nowNanos) {
    for (; nextMissNanos <= nowNanos; nextMissNanos += helloNanos) {
      step(0);
    }
  }

  private void step(double sample) {
    average += (steps++ < QUICK_START_STEPS ? QUICK_START_AGING : aging) * (sample - average);
  }
}
