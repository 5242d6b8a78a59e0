package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.RetryChain;
import org.jolsrd.lab.radio.internal.LegacyPhy;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** A link of 802.11b/g, which sends one frame at a time. */
final class FrameLink extends AirLink {
  private final @Nullable RateControl driver;
  private RetryChain pushed =
      new RetryChain(new RatePlan(RateTable.RATES.get(0), 3, List.of(), List.of()));
  private long frames;

  FrameLink(int to, Channel channel, @Nullable RateControl driver) {
    super(to, channel);
    this.driver = driver;
  }

  @Override
  void push(long nowNanos, RatePlan plan) {
    familySwitches += LegacyPhy.isDsss(plan.rate()) != LegacyPhy.isDsss(rate()) ? 1 : 0;
    pushed = new RetryChain(plan);
  }

  private Rate rate() {
    return RateTable.RATES.get(driver != null ? driver.rate() : pushed.attempts(0)[0]);
  }

  @Override
  int batch() {
    return 1;
  }

  @Override
  long send(long startNanos, int bytes, RandomGenerator random) {
    int[] chain =
        driver != null
            ? driver.attempts(startNanos, bytes)
            : pushed.attempts(bytes == Airtime.FULL_BYTES ? frames++ : 0);
    return send(startNanos, bytes, chain, random);
  }

  @Override
  long probe(long startNanos, int rate, RandomGenerator random) {
    return send(startNanos, Airtime.FULL_BYTES, new int[] {rate}, random);
  }

  private long send(long startNanos, int bytes, int[] chain, RandomGenerator random) {
    boolean full = bytes == Airtime.FULL_BYTES;
    double micros = 0;
    long nanos = startNanos;
    int used = 0;
    for (delivered = 0; used < chain.length && delivered == 0; used++) {
      delivered = channel.arrives(nanos, chain[used], bytes, random) ? 1 : 0;
      if (full) {
        count(chain[used], 1, delivered);
      }
      micros += Airtime.attemptMicros(chain[used], bytes, used);
      nanos = after(startNanos, micros);
    }
    dropped = 1 - delivered;
    if (driver != null && full) {
      driver.onStatus(nanos, chain, used, delivered == 1, micros);
    }
    lastSentNanos = nanos;
    return nanos;
  }

  @Override
  Report.Station report() {
    // ETT takes its bandwidth from the driver and its loss from broadcasts, so no frame is lost
    // here.
    long busy = Math.max(0, heardNanos) / MILLISECOND;
    return new Report.Station(
        VirtualNode.mac(to),
        signalDbm,
        Channel.NOISE_DBM,
        RateTable.RATES,
        driver == null ? counts() : Map.of(),
        driver == null ? null : rate(),
        driver == null ? null : new Counts(busy, busy));
  }
}
