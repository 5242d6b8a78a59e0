package org.jolsrd.lqe;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** The receiver's half of the paper's packet counting, for one sender of probes. */
public final class BroadcastEstimator {
  /** A round's probes leave together, so those that have not come by now are lost. */
  private static final long ROUND_NANOS = SECOND / 2;

  /** A sender that is silent this long has stopped probing, or left. */
  private static final long STALE_NANOS = 5 * SECOND;

  private final double smoothing;
  private final double[] deliveries = new double[RateTable.RATES.size()];
  private int round = -1;
  private int heard;
  private long openedNanos;
  private int closedRound = -1;
  private int closedHeard;
  private final Set<Integer> named = new TreeSet<>();
  private List<Integer> closedNamed = List.of();

  /** The smoothing factor is the paper's a_p. */
  public BroadcastEstimator(double smoothing) {
    this.smoothing = smoothing;
  }

  /** The probes of one second share a number. */
  public void onProbe(long nowNanos, Rate rate, int seqno) {
    if (seqno != round) {
      close();
      for (int lost = round < 0 ? 0 : SequenceNumbers.lostBetween(round, seqno); lost > 0; lost--) {
        sample(0, smoothing);
      }
      round = seqno;
      heard = 0;
      named.clear();
      openedNanos = nowNanos;
    }
    int index = RateTable.indexOf(rate);
    heard |= index < 0 ? 0 : 1 << index;
    if (!rate.isLegacy() && named.size() < ProbeReport.MAX_NAMED) {
      named.add(rate.code());
    }
  }

  /** Whether the probe at a rate arrived in the round that a report speaks of. */
  public static boolean wasHeard(Rate rate, ProbeReport report) {
    return rate.isLegacy()
        ? RateTable.covers(rate) && (report.heard() >> RateTable.indexOf(rate) & 1) == 1
        : report.named() != null && report.named().contains(rate.code());
  }

  public boolean isStale(long nowNanos) {
    return nowNanos - openedNanos > STALE_NANOS;
  }

  /** Null before the first round is over. */
  public @Nullable ProbeReport report(long nowNanos, MacAddress sender) {
    return report(nowNanos, sender, false);
  }

  /** As above, and with the HT and VHT probes if the radio would pass any on. */
  public @Nullable ProbeReport report(long nowNanos, MacAddress sender, boolean hearsNamed) {
    if (nowNanos - openedNanos >= ROUND_NANOS) {
      close();
    }
    return closedRound < 0
        ? null
        : new ProbeReport(
            sender,
            closedRound % ProbeReport.ROUNDS,
            closedHeard,
            Arrays.stream(deliveries)
                .mapToObj(delivery -> (int) Math.round(255 * delivery))
                .toList(),
            hearsNamed ? closedNamed : null);
  }

  private void close() {
    if (round != closedRound) {
      sample(heard, closedRound < 0 ? 1 : smoothing);
      closedRound = round;
      closedHeard = heard;
      closedNamed = List.copyOf(named);
    }
  }

  private void sample(int bits, double weight) {
    for (int i = 0; i < deliveries.length; i++) {
      deliveries[i] += weight * ((bits >> i & 1) - deliveries[i]);
    }
  }
}
