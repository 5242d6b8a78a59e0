package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.hook.Report.Counts;
import org.jolsrd.sensing.SnrTracker;
import org.jspecify.annotations.Nullable;

/** What is known of one station of a radio, and the rate chosen for it. */
final class Station {
  /** Radio data older than this is not believed. */
  static final long STALE_NANOS = 3 * SECOND;

  private final SnrTracker snr = new SnrTracker();
  private final RateAdapter adapter;
  private @Nullable Map<Rate, Counts> counts;
  private @Nullable RatePlan plan;
  private @Nullable RatePlan pushed;
  private long pushedNanos;
  private long reportedNanos;

  Station(RateAdapter adapter) {
    this.adapter = adapter;
  }

  void onReport(long nowNanos, Report.Station report) {
    snr.onReading(report.signalDbm(), report.noiseDbm());
    // After a gap, nobody knows at which SNR the frames in it were sent.
    Map<Rate, Counts> earlier = isFresh(nowNanos) ? counts : null;
    Map<Rate, Counts> frames = new TreeMap<>();
    if (earlier != null) {
      report
          .counts()
          .forEach(
              (rate, total) -> {
                Counts growth = total.since(earlier.getOrDefault(rate, Counts.ZERO));
                if (growth.attempts() > 0 && RateTable.indexOf(rate) >= 0) {
                  frames.put(rate, growth);
                }
              });
    }
    counts = report.counts();
    reportedNanos = nowNanos;
    adapter.learn(nowNanos, snr.snrDb(), frames);
    List<Rate> rates = RateTable.RATES.stream().filter(report.rates()::contains).toList();
    plan = rates.isEmpty() ? null : adapter.plan(snr.snrDb(), rates);
  }

  /** The plan, if it changed or the hook's lease on it needs renewing. */
  @Nullable RatePlan takePush(long nowNanos) {
    if (plan == null || (plan.equals(pushed) && nowNanos - pushedNanos < SECOND)) {
      return null;
    }
    pushed = plan;
    pushedNanos = nowNanos;
    return plan;
  }

  long reportedNanos() {
    return reportedNanos;
  }

  boolean isFresh(long nowNanos) {
    return nowNanos - reportedNanos < STALE_NANOS;
  }

  @Nullable RadioLink link(long nowNanos, MacAddress mac) {
    if (plan == null || !isFresh(nowNanos)) {
      return null;
    }
    return new RadioLink(
        mac,
        snr.snrDb(),
        new Transmission(plan.rate(), adapter.delivery(plan.rate(), snr.snrDb())),
        RadioLink.Origin.SNR_MAP);
  }
}
