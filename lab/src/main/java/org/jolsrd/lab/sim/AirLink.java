package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;

/** One direction between two simulated radios, with the counters that a driver would keep. */
abstract sealed class AirLink permits FrameLink, AggregateLink {
  private static final long FORGET_NANOS = 60 * SECOND;
  private static final int BEACON_BYTES = 100;

  final int to;
  final Channel channel;

  /** How many frames the latest transmission delivered, and how many it gave up. */
  int delivered;

  int dropped;
  long lastSentNanos;
  int signalDbm;
  long heardNanos = -FORGET_NANOS;

  /** How often the rate moved between 802.11b's and 802.11g's. */
  long familySwitches;

  private final long[] attempts;
  private final long[] acks;

  AirLink(int to, Channel channel) {
    this.to = to;
    this.channel = channel;
    attempts = new long[channel.phy().rates().size()];
    acks = new long[attempts.length];
  }

  abstract void push(long nowNanos, RatePlan plan);

  abstract void release();

  /** How many frames a relay gathers before it sends. */
  abstract int batch();

  /** Sends a frame or an aggregate, and returns when the air is free again. */
  abstract long send(long startNanos, int bytes, RandomGenerator random);

  /** As {@link #send}, with one attempt for a full frame that carries no data. */
  abstract long probe(long startNanos, int rate, RandomGenerator random);

  abstract Report.Station report(long nowNanos);

  final void count(int rate, int sent, int acked) {
    attempts[rate] += sent;
    acks[rate] += acked;
  }

  final Map<Rate, Counts> counts() {
    Map<Rate, Counts> counts = new TreeMap<>();
    for (int rate = 0; rate < attempts.length; rate++) {
      if (attempts[rate] > 0) {
        counts.put(channel.phy().rates().get(rate), new Counts(attempts[rate], acks[rate]));
      }
    }
    return counts;
  }

  /** When so much airtime has been had, on a channel that strangers share. */
  final long after(long startNanos, double micros) {
    return startNanos + (long) (1000 * micros / (1 - channel.interference().busyShare()));
  }

  /**
   * Takes the signal of the other radio's latest 802.11 beacon; tells whether it is still known.
   */
  final boolean listen(long nowNanos, Channel reverse, RandomGenerator random) {
    if (reverse.arrives(nowNanos, 0, BEACON_BYTES, random)) {
      signalDbm = reverse.readingDbm(nowNanos, random);
      heardNanos = nowNanos;
    }
    return nowNanos - heardNanos < FORGET_NANOS;
  }
}
