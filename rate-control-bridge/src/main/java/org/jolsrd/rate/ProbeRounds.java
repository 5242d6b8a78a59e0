package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.BroadcastEstimator;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** The sender's half of the broadcast probes: what one station was sent, and says it heard. */
final class ProbeRounds {
  private static final long STALE_NANOS = 6 * SECOND;

  /** The probes of a round that the station could have heard, and the SNR when they left. */
  record Round(double snrDb, List<Rate> rates) {
    /** Leaves out named rates if the station cannot report them, since silence is then no loss. */
    Map<Rate, Counts> outcome(ProbeReport report) {
      Map<Rate, Counts> frames = new TreeMap<>();
      for (Rate rate : rates) {
        if (rate.isLegacy() || report.named() != null) {
          frames.put(rate, new Counts(1, BroadcastEstimator.wasHeard(rate, report) ? 1 : 0));
        }
      }
      return frames;
    }
  }

  private final @Nullable Round[] rounds = new Round[ProbeReport.ROUNDS];
  private @Nullable ProbeReport latest;
  private long latestNanos;

  void onSent(int number, Round round) {
    rounds[number % ProbeReport.ROUNDS] = round;
  }

  /** The round that a report speaks of; null if it was never sent, or reported before. */
  @Nullable Round onReport(long nowNanos, ProbeReport report) {
    Round round = rounds[report.round()];
    if (round != null) {
      rounds[report.round()] = null;
      latest = report;
      latestNanos = nowNanos;
    }
    return round;
  }

  boolean isFresh(long nowNanos) {
    return latest != null && nowNanos - latestNanos < STALE_NANOS;
  }

  /** The station's own smoothed figure for a legacy rate. */
  double delivery(Rate rate) {
    return latest == null ? 0 : latest.deliveries().get(RateTable.indexOf(rate)) / 255.0;
  }
}
