package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** Turns one station's cumulative counters into what was sent between two reports. */
final class TrafficMeter {
  /** So many attempts in a row without an ACK, down to the slowest rate, are no mere fade. */
  private static final int FAILING_ATTEMPTS = 30;

  private static final long FAILING_NANOS = 2 * SECOND;
  private static final long PROVEN_NANOS = 10 * SECOND;

  /** Frames that are smaller on average say little about those of 1500 bytes. */
  private static final int DATA_BYTES = 400;

  /** So many transmissions in a report would have queued, and so been aggregated if they could. */
  private static final int QUEUEING_SENDS = 100;

  private static final double AGGREGATED_LENGTH = 1.2;

  /**
   * What one report adds.
   *
   * @param byRate only rates that a map covers and that had an attempt
   * @param total null if the driver hides its retries
   * @param frames without retries; null if unknown
   * @param bytes null if unknown
   */
  record Traffic(
      Map<Rate, Counts> byRate,
      @Nullable Counts total,
      @Nullable Long frames,
      @Nullable Long bytes) {
    Counts sum() {
      return byRate.values().stream().reduce(Counts.ZERO, Counts::plus);
    }

    /** With the small frames, where the driver counts them. */
    Counts all() {
      Counts sum = sum();
      return total == null
          ? sum
          : new Counts(
              Math.max(total.attempts(), sum.attempts()), Math.max(total.acks(), sum.acks()));
    }

    /** Whether frames were sent, and none arrived. */
    boolean isLost() {
      return all().attempts() > 0 && all().acks() == 0;
    }

    /** Whether so many frames can have been data-sized; mt76 counts the small ones too. */
    boolean canBeData(long count) {
      return bytes == null || bytes == 0 || bytes >= count * DATA_BYTES;
    }
  }

  /** A report may leave out rates whose counts stand. */
  private final Map<Rate, Counts> counted = new HashMap<>();

  private final Map<Rate, Long> sent = new HashMap<>();
  private Report.@Nullable Station earlier;
  private long unackedAttempts;
  private long attemptNanos;
  private long provenUntilNanos = Long.MIN_VALUE;
  private boolean aggregates = true;

  /** The next report's counts are a new start. */
  void reset() {
    counted.clear();
    sent.clear();
    earlier = null;
  }

  /** The latest cumulative counts of every rate. */
  Map<Rate, Counts> counted() {
    return Collections.unmodifiableMap(counted);
  }

  /** Null for the first report. */
  @Nullable Traffic take(Report.Station report) {
    Map<Rate, Counts> byRate = new TreeMap<>();
    long subframes = 0;
    long sends = 0;
    for (Map.Entry<Rate, Counts> entry : report.counts().entrySet()) {
      Rate rate = entry.getKey();
      Counts before = counted.getOrDefault(rate, Counts.ZERO);
      if (before.equals(entry.getValue()) || !RateTable.covers(rate)) {
        continue;
      }
      counted.put(rate, entry.getValue());
      Counts added = entry.getValue().since(before);
      if (added.attempts() > 0) {
        byRate.put(rate, added);
      }
      Long sendsNow = report.detail().sends().get(rate);
      if (sendsNow != null) {
        subframes += added.attempts();
        sends += Math.max(0, sendsNow - sent.getOrDefault(rate, 0L));
        sent.put(rate, sendsNow);
      }
    }
    if (subframes > AGGREGATED_LENGTH * sends || sends >= QUEUEING_SENDS) {
      aggregates = subframes > AGGREGATED_LENGTH * sends;
    }
    Report.Station before = earlier;
    earlier = report;
    return before == null
        ? null
        : new Traffic(
            byRate,
            report.total() == null || before.total() == null
                ? null
                : report.total().since(before.total()),
            growth(before.detail().frames(), report.detail().frames()),
            growth(before.detail().bytes(), report.detail().bytes()));
  }

  private static @Nullable Long growth(@Nullable Long before, @Nullable Long now) {
    return before == null || now == null ? null : (Long) Math.max(0, now - before);
  }

  /**
   * Notes whether anything gets through.
   *
   * @param triedSlowest whether a failure reached the slowest rate; others may fail for their rate
   */
  void onOutcome(long nowNanos, Traffic traffic, boolean triedSlowest) {
    if (traffic.isLost()) {
      provenUntilNanos = Long.MIN_VALUE;
      if (triedSlowest) {
        unackedAttempts =
            traffic.all().attempts()
                + (nowNanos - attemptNanos < FAILING_NANOS ? unackedAttempts : 0);
        attemptNanos = nowNanos;
      }
    } else if (traffic.all().acks() > 0) {
      unackedAttempts = 0;
      // Only counted frames have taught the map which rate got them through.
      if (traffic.sum().acks() > 0) {
        provenUntilNanos = nowNanos + PROVEN_NANOS;
      }
    }
  }

  boolean isFailing(long nowNanos) {
    return unackedAttempts >= FAILING_ATTEMPTS && nowNanos - attemptNanos < FAILING_NANOS;
  }

  /** Whether the latest frames, not long ago, got through. */
  boolean isProven(long nowNanos) {
    return nowNanos < provenUntilNanos;
  }

  /** False once a busy link was seen to send its frames singly, as it must without BlockAck. */
  boolean aggregates() {
    return aggregates;
  }
}
