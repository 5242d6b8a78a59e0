package org.jolsrd.lab.baseline;

import java.util.stream.IntStream;

/** A driver's choice of rates towards one station. Rates are places in the rate table. */
public interface RateControl {
  /** The rate of each attempt for the next frame. The array is not to be changed. */
  int[] attempts(long nowNanos, int bytes);

  /** The frame took the first {@code used} of its attempts, and so much time. */
  default void onStatus(long nowNanos, int[] attempts, int used, boolean acked, double micros) {}

  /** The rate that most frames now start at. */
  int rate();

  /** Expands pairs of a rate and its tries. */
  static int[] chain(int... ratesAndTries) {
    return IntStream.range(0, ratesAndTries.length / 2)
        .flatMap(
            i -> IntStream.range(0, ratesAndTries[2 * i + 1]).map(unused -> ratesAndTries[2 * i]))
        .toArray();
  }
}
