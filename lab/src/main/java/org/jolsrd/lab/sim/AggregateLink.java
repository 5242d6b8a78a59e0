package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.internal.AggregateControl;
import org.jolsrd.lab.baseline.internal.PlannedChain;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.internal.BlockAckWindow;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.hook.StationDetail;

/**
 * A link of 802.11n or ac, which sends aggregates of full frames. Each subframe is lost on its own,
 * in the fade of its moment. The chain moves on only if no BlockAck comes; after a partial one, the
 * lost subframes join the next aggregate.
 */
final class AggregateLink extends AirLink {
  private static final long LEASE_NANOS = 5 * SECOND;

  private final HtPhy phy;
  private final AggregateControl kernel;
  private final boolean steerable;
  private final PlannedChain planned;
  private final BlockAckWindow window = new BlockAckWindow();
  private final long[] sends;
  private long leaseEndNanos;
  private long frames;
  private int lastRate;

  /** The kernel's rate control runs whenever the daemon has no plan in force. */
  AggregateLink(int to, Channel channel, HtPhy phy, AggregateControl kernel, boolean steerable) {
    super(to, channel);
    this.phy = phy;
    this.kernel = kernel;
    this.steerable = steerable;
    planned = new PlannedChain(phy);
    sends = new long[phy.rates().size()];
  }

  @Override
  void push(long nowNanos, RatePlan plan) {
    planned.follow(plan);
    leaseEndNanos = nowNanos + LEASE_NANOS;
  }

  @Override
  void release() {
    leaseEndNanos = 0;
  }

  @Override
  int batch() {
    return BlockAckWindow.SIZE;
  }

  @Override
  long send(long startNanos, int bytes, RandomGenerator random) {
    AggregateControl control = startNanos < leaseEndNanos ? planned : kernel;
    int[] chain = control.attempts(startNanos, bytes);
    int subframes = window.length(control.isSampling() ? 1 : phy.maxSubframes(chain));
    long nanos = startNanos;
    int used = 0;
    for (delivered = 0; used < chain.length && delivered == 0; used++) {
      int rate = chain[used];
      long firstNanos = nanos;
      long subframeNanos = (long) (1000 * phy.subframeMicros(rate));
      delivered =
          window.transmit(
              subframes,
              place -> channel.arrives(firstNanos + place * subframeNanos, rate, bytes, random));
      count(rate, subframes, delivered);
      sends[rate]++;
      lastRate = rate;
      nanos = after(nanos, phy.exchangeMicros(rate, subframes, used));
    }
    window.advance();
    dropped = window.dropped();
    frames += delivered + dropped;
    control.onBlockAck(nanos, chain, used, subframes, delivered);
    lastSentNanos = nanos;
    return nanos;
  }

  @Override
  long probe(long startNanos, int rate, RandomGenerator random) {
    count(rate, 1, channel.arrives(startNanos, rate, Airtime.FULL_BYTES, random) ? 1 : 0);
    sends[rate]++;
    return after(startNanos, phy.exchangeMicros(rate, 1, 0));
  }

  /** Without the module, the driver tells its last rate and hides its retries, as ath9k does. */
  @Override
  Report.Station report(long nowNanos) {
    Map<Rate, Long> sendsByRate = new HashMap<>();
    for (int rate = HtPhy.LEGACY_RATES.size(); steerable && rate < sends.length; rate++) {
      if (sends[rate] > 0) {
        sendsByRate.put(phy.rates().get(rate), sends[rate]);
      }
    }
    return new Report.Station(
        VirtualNode.mac(to),
        signalDbm,
        Channel.NOISE_DBM,
        HtPhy.LEGACY_RATES,
        steerable ? counts() : Map.of(),
        frames == 0 ? null : phy.rates().get(lastRate),
        null,
        new StationDetail(
            phy.capabilities(),
            (int) ((nowNanos - heardNanos) / MILLISECOND),
            sendsByRate,
            steerable ? nowNanos < leaseEndNanos : null,
            frames,
            frames * Airtime.FULL_BYTES));
  }
}
