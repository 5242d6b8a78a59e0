package org.jolsrd.rate;

import org.jolsrd.lqe.Rate;

/** The expected time to get one 1500-byte frame across. */
public final class FrameTime {
  private static final double FRAME_BITS = 12_000;
  private static final double SLOT_MICROS = 20;
  private static final double MIN_CONTENTION_WINDOW = 31;

  private FrameTime() {}

  /** The paper's G, as its Algorithm 1 computes it. */
  public static double paperMicros(Rate rate, double delivery) {
    double windows = 1;
    double term = 1 - delivery;
    for (int retry = 0; retry <= 10; retry++) {
      windows += term;
      term *= 2 * (1 - delivery);
    }
    return (FRAME_BITS / rate.mbps() + SLOT_MICROS * MIN_CONTENTION_WINDOW / 2 * windows)
        / delivery;
  }
}
