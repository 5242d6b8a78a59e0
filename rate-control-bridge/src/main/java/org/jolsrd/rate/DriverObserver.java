package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jspecify.annotations.Nullable;

/** What a driver's own rate control achieves towards one station, from its totals. */
final class DriverObserver {
  /** A driver's rate says little until it has had traffic to adapt to. */
  private static final int BUSY_ATTEMPTS = 30;

  private static final long WINDOW_NANOS = 2 * SECOND;
  private static final int MAX_SAMPLES = 32;

  /** An idle link is believed to be as it was, for so long and within so many dB. */
  private static final long MEMORY_NANOS = 60 * SECOND;

  private static final double MEMORY_DB = 3;

  private record Sample(long nanos, Rate bitrate, Counts counts) {}

  private final Deque<Sample> samples = new ArrayDeque<>();
  private @Nullable Transmission seen;
  private long seenNanos;
  private double seenSnrDb;

  void onTraffic(long nowNanos, double snrDb, Rate bitrate, Counts counts) {
    samples.add(new Sample(nowNanos, bitrate, counts));
    while (samples.size() > MAX_SAMPLES || nowNanos - samples.element().nanos > WINDOW_NANOS) {
      samples.remove();
    }
    Counts sum = samples.stream().map(Sample::counts).reduce(Counts.ZERO, Counts::plus);
    if (sum.attempts() >= BUSY_ATTEMPTS) {
      // The median, since the kernel shows the last frame's rate, and that may have been a sample.
      seen =
          new Transmission(
              samples.stream().map(Sample::bitrate).sorted().toList().get(samples.size() / 2),
              sum.delivery());
      seenNanos = nowNanos;
      seenSnrDb = snrDb;
    }
  }

  /** Null if there was no traffic that still says something. */
  @Nullable Transmission transmission(long nowNanos, double snrDb) {
    long ageNanos = nowNanos - seenNanos;
    return ageNanos <= WINDOW_NANOS
            || (ageNanos <= MEMORY_NANOS && Math.abs(snrDb - seenSnrDb) <= MEMORY_DB)
        ? seen
        : null;
  }
}
