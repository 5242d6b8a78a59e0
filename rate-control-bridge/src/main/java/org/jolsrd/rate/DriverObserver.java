package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.EvictingQueue;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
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

  /** Rate control leaves a rate that delivers less, so one in use delivers about this or more. */
  private static final double USUAL_DELIVERY = 0.9;

  /** A rate that the driver passes over is taken to carry this share of the one that it uses. */
  private static final double PASSED_OVER = 0.8;

  private static final int LESSON_FRAMES = 100;

  private record Sample(long nanos, Rate bitrate, Counts counts) {}

  /** The delivery ratio is null where the driver hides its retries. */
  private record Seen(long nanos, double snrDb, Rate rate, @Nullable Double delivery) {}

  private final Queue<Sample> samples = EvictingQueue.create(MAX_SAMPLES);
  private @Nullable Seen seen;

  /** Tells whether the link is busy enough for the driver's choice to mean something. */
  boolean onTraffic(
      long nowNanos, double snrDb, Rate bitrate, Counts counts, boolean retriesCounted) {
    samples.add(new Sample(nowNanos, bitrate, counts));
    samples.removeIf(sample -> nowNanos - sample.nanos > WINDOW_NANOS);
    Counts sum = samples.stream().map(Sample::counts).reduce(Counts.ZERO, Counts::plus);
    if (sum.attempts() < BUSY_ATTEMPTS) {
      return false;
    }
    // The median, since the kernel shows the last frame's rate, and that may have been a sample.
    Rate rate = samples.stream().map(Sample::bitrate).sorted().toList().get(samples.size() / 2);
    seen = new Seen(nowNanos, snrDb, rate, retriesCounted ? sum.delivery() : null);
    return true;
  }

  /**
   * What the driver's choice teaches a map, as counts of frames: that its rate works, and that the
   * map's favourite is no better. An idle link is then rated as the driver would run it.
   */
  Map<Rate, Counts> lesson(Rate favourite, Outlook outlook) {
    Map<Rate, Counts> lesson = new TreeMap<>();
    if (seen == null || !RateTable.covers(seen.rate)) {
      return lesson;
    }
    double delivery = delivery(seen, outlook);
    if (seen.delivery != null || outlook.delivery(seen.rate) < delivery) {
      lesson.put(seen.rate, frames(delivery));
    }
    double micros = outlook.frameMicros(seen.rate, delivery);
    if (!favourite.equals(seen.rate) && outlook.frameMicros(favourite) < micros) {
      lesson.put(favourite, frames(PASSED_OVER * outlook.frameMicros(favourite, 1) / micros));
    }
    return lesson;
  }

  /** Null if there was no traffic that still says something. */
  @Nullable Transmission transmission(long nowNanos, Outlook outlook) {
    if (seen == null) {
      return null;
    }
    long ageNanos = nowNanos - seen.nanos;
    return ageNanos <= WINDOW_NANOS
            || (ageNanos <= MEMORY_NANOS && Math.abs(outlook.snrDb() - seen.snrDb) <= MEMORY_DB)
        ? new Transmission(seen.rate, delivery(seen, outlook))
        : null;
  }

  private static double delivery(Seen seen, Outlook outlook) {
    if (seen.delivery != null) {
      return seen.delivery;
    }
    return Math.max(USUAL_DELIVERY, RateTable.covers(seen.rate) ? outlook.delivery(seen.rate) : 0);
  }

  private static Counts frames(double delivery) {
    return new Counts(LESSON_FRAMES, Math.round(LESSON_FRAMES * delivery));
  }
}
