package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.RetryChain;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.FrameTime;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** One direction between two simulated radios, with the counters that a driver would keep. */
final class AirLink {
  private static final long FORGET_NANOS = 60 * SECOND;
  private static final int BEACON_BYTES = 100;

  final int to;
  final Channel channel;

  private final @Nullable RateControl driver;
  private final long[] attempts = new long[Airtime.RATES];
  private final long[] acks = new long[Airtime.RATES];
  private RetryChain pushed =
      new RetryChain(new RatePlan(RateTable.RATES.get(0), 3, List.of(), List.of()));
  private long frames;
  private int signalDbm;
  private long heardNanos = -FORGET_NANOS;

  /** Of the latest frame. */
  boolean acked;

  long lastSentNanos;

  /** How often the rate moved between 802.11b's and 802.11g's. */
  long familySwitches;

  AirLink(int to, Channel channel, @Nullable RateControl driver) {
    this.to = to;
    this.channel = channel;
    this.driver = driver;
  }

  void push(RatePlan plan) {
    familySwitches += FrameTime.isDsss(plan.rate()) != FrameTime.isDsss(rate()) ? 1 : 0;
    pushed = new RetryChain(plan);
  }

  Rate rate() {
    return RateTable.RATES.get(driver != null ? driver.rate() : pushed.attempts(0)[0]);
  }

  /** Sends a frame, and returns when the air is free again. */
  long send(long startNanos, int bytes, RandomGenerator random) {
    int[] chain =
        driver != null
            ? driver.attempts(startNanos, bytes)
            : pushed.attempts(bytes == Airtime.FULL_BYTES ? frames++ : 0);
    return send(startNanos, bytes, chain, random);
  }

  long send(long startNanos, int bytes, int[] chain, RandomGenerator random) {
    boolean full = bytes == Airtime.FULL_BYTES;
    double micros = 0;
    long nanos = startNanos;
    int used = 0;
    for (acked = false; used < chain.length && !acked; used++) {
      acked = channel.arrives(nanos, chain[used], bytes, random);
      attempts[chain[used]] += full ? 1 : 0;
      acks[chain[used]] += full && acked ? 1 : 0;
      micros += Airtime.attemptMicros(chain[used], bytes, used);
      nanos = startNanos + (long) (1000 * micros / (1 - channel.interference().busyShare()));
    }
    if (driver != null && full) {
      driver.onStatus(nanos, chain, used, acked, micros);
    }
    lastSentNanos = nanos;
    return nanos;
  }

  /**
   * Takes the signal of the other radio's latest 802.11 beacon; tells whether it is still known.
   */
  boolean listen(long nowNanos, Channel reverse, RandomGenerator random) {
    if (reverse.arrives(nowNanos, 0, BEACON_BYTES, random)) {
      signalDbm = reverse.readingDbm(nowNanos, random);
      heardNanos = nowNanos;
    }
    return nowNanos - heardNanos < FORGET_NANOS;
  }

  Report.Station report() {
    Map<Rate, Counts> counts = new TreeMap<>();
    for (int rate = 0; rate < Airtime.RATES && driver == null; rate++) {
      if (attempts[rate] > 0) {
        counts.put(RateTable.RATES.get(rate), new Counts(attempts[rate], acks[rate]));
      }
    }
    // ETT takes its bandwidth from the driver and its loss from broadcasts, so no frame is lost
    // here.
    long busy = Math.max(0, heardNanos) / MILLISECOND;
    return new Report.Station(
        VirtualNode.mac(to),
        signalDbm,
        Channel.NOISE_DBM,
        RateTable.RATES,
        counts,
        driver == null ? null : rate(),
        driver == null ? null : new Counts(busy, busy));
  }
}
