package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.baseline.internal.PlannedChain;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.internal.LegacyPhy;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** A link of 802.11b/g, which sends one frame at a time. */
final class FrameLink extends AirLink {
  private final boolean steerable;
  private final PlannedChain planned = new PlannedChain(LegacyPhy.INSTANCE);
  private final RateControl control;

  FrameLink(int to, Channel channel, @Nullable RateControl driver) {
    super(to, channel);
    steerable = driver == null;
    control = driver == null ? planned : driver;
  }

  @Override
  void push(long nowNanos, RatePlan plan) {
    familySwitches += LegacyPhy.isDsss(plan.rate()) != LegacyPhy.isDsss(rate()) ? 1 : 0;
    planned.follow(plan);
  }

  @Override
  void release() {
    planned.release();
  }

  private Rate rate() {
    return RateTable.RATES.get(control.rate());
  }

  @Override
  int batch() {
    return 1;
  }

  @Override
  long send(long startNanos, int bytes, RandomGenerator random) {
    int[] chain = control.attempts(startNanos, bytes);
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
    if (full) {
      control.onStatus(nanos, chain, used, delivered == 1, micros);
    }
    lastSentNanos = nanos;
    return nanos;
  }

  @Override
  long probe(long startNanos, int rate, RandomGenerator random) {
    count(rate, 1, channel.arrives(startNanos, rate, Airtime.FULL_BYTES, random) ? 1 : 0);
    return after(startNanos, Airtime.attemptMicros(rate, Airtime.FULL_BYTES, 0));
  }

  @Override
  Report.Station report(long nowNanos) {
    // ETT takes its bandwidth from the driver and its loss from broadcasts, so no frame is lost
    // here.
    long busy = Math.max(0, heardNanos) / MILLISECOND;
    return new Report.Station(
        VirtualNode.mac(to),
        signalDbm,
        Channel.NOISE_DBM,
        RateTable.RATES,
        steerable ? counts() : Map.of(),
        steerable ? null : rate(),
        steerable ? null : new Counts(busy, busy));
  }
}
