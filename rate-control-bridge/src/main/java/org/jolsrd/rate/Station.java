package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.MapLearner;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.sensing.ProbeReport;
import org.jolsrd.sensing.SnrTracker;
import org.jspecify.annotations.Nullable;

/** What is known of one station of a radio, and the rate chosen for it. */
final class Station {
  /** Radio data older than this is not believed. */
  private static final long STALE_NANOS = 3 * SECOND;

  /** So many attempts in a row without an ACK, down to the slowest rate, are no mere fade. */
  private static final int FAILING_ATTEMPTS = 30;

  private static final long FAILING_NANOS = 2 * SECOND;

  final MacAddress mac;

  private final RadioSettings settings;
  private final SnrTracker snr = new SnrTracker();
  private final RateChooser chooser;
  private final DriverObserver observer = new DriverObserver();

  /** The SNR at each of the latest rounds of probes; NaN once its report was used. */
  private final double[] roundSnrsDb = new double[ProbeReport.ROUNDS];

  private MapLearner learner;
  private Report.@Nullable Station latest;
  private long reportedNanos;
  private List<Rate> rates = List.of();
  private @Nullable ProbeReport probes;
  private long probesNanos;
  private @Nullable RatePlan plan;
  private @Nullable RatePlan pushed;
  private long pushedNanos;
  private long unackedAttempts;
  private long attemptNanos;

  Station(MacAddress mac, RadioSettings settings, SnrMap map) {
    this.mac = mac;
    this.settings = settings;
    chooser = new RateChooser(settings.remedies());
    learner = new MapLearner(map, settings.remedies(), settings.mapSmoothing());
    Arrays.fill(roundSnrsDb, Double.NaN);
  }

  void onReport(long nowNanos, Report.Station report, SnrMap map, boolean bootstrapping) {
    if (map != learner.map()) {
      learner = new MapLearner(map, settings.remedies(), settings.mapSmoothing());
    }
    snr.onReading(report.signalDbm(), report.noiseDbm());
    // After a gap, nobody knows at which SNR the frames in it were sent.
    if (latest != null && isFresh(nowNanos)) {
      learner.learn(nowNanos, snrDb(), framesSince(nowNanos, latest, report), bootstrapping);
    }
    latest = report;
    reportedNanos = nowNanos;
    rates = RateTable.RATES.stream().filter(report.rates()::contains).toList();
    choose(nowNanos);
  }

  private Map<Rate, Counts> framesSince(
      long nowNanos, Report.Station earlier, Report.Station report) {
    Map<Rate, Counts> frames = new TreeMap<>();
    report
        .counts()
        .forEach(
            (rate, counts) ->
                frames.put(rate, counts.since(earlier.counts().getOrDefault(rate, Counts.ZERO))));
    Counts sent = frames.values().stream().reduce(Counts.ZERO, Counts::plus);
    // Frames at fast rates alone may fail for their rate.
    sent =
        sent.acks() > 0
                || rates.isEmpty()
                || frames.getOrDefault(rates.get(0), Counts.ZERO).attempts() > 0
            ? sent
            : Counts.ZERO;
    if (report.total() != null && earlier.total() != null && report.bitrate() != null) {
      Counts total = report.total().since(earlier.total());
      sent = total;
      if (total.attempts() > 0) {
        observer.onTraffic(nowNanos, snrDb(), report.bitrate(), total);
      }
      // Totals can be laid at one rate's door only while the driver stays with it.
      if (report.counts().isEmpty()
          && report.bitrate().equals(earlier.bitrate())
          && pushed == null) {
        frames.put(report.bitrate(), total);
      }
    }
    if (sent.attempts() > 0) {
      unackedAttempts =
          sent.acks() > 0
              ? 0
              : sent.attempts() + (nowNanos - attemptNanos < FAILING_NANOS ? unackedAttempts : 0);
      attemptNanos = nowNanos;
    }
    frames
        .entrySet()
        .removeIf(
            entry -> entry.getValue().attempts() == 0 || RateTable.indexOf(entry.getKey()) < 0);
    return frames;
  }

  boolean isFailing(long nowNanos) {
    return unackedAttempts >= FAILING_ATTEMPTS && nowNanos - attemptNanos < FAILING_NANOS;
  }

  void onProbeRound(int round) {
    roundSnrsDb[round % ProbeReport.ROUNDS] = snrDb();
  }

  void onProbeReport(long nowNanos, ProbeReport report) {
    double thenDb = roundSnrsDb[report.round()];
    if (Double.isNaN(thenDb)) {
      return;
    }
    roundSnrsDb[report.round()] = Double.NaN;
    probes = report;
    probesNanos = nowNanos;
    if (settings.method() == RadioSettings.Method.COMBINED) {
      Map<Rate, Counts> frames = new TreeMap<>();
      rates.forEach(
          rate -> frames.put(rate, new Counts(1, report.heard() >> RateTable.indexOf(rate) & 1)));
      learner.learn(nowNanos, thenDb, frames, false);
    }
    choose(nowNanos);
  }

  private void choose(long nowNanos) {
    plan =
        rates.isEmpty()
            ? null
            : chooser.plan(
                rates, snrDb(), map().fit(), (rate, snrDb) -> delivery(nowNanos, rate, snrDb));
  }

  private double delivery(long nowNanos, Rate rate, double snrDb) {
    return probes != null && usesBroadcasts(nowNanos)
        ? probes.deliveries().get(RateTable.indexOf(rate)) / 255.0
        : learner.delivery(rate, snrDb);
  }

  /** A stock neighbour reports no probes, so its link stays with the map. */
  private boolean usesBroadcasts(long nowNanos) {
    return settings.method() == RadioSettings.Method.BROADCAST
        && probes != null
        && nowNanos - probesNanos < 2 * STALE_NANOS;
  }

  private double snrDb() {
    return settings.remedies().contains(Remedy.FILTERED_SNR) ? snr.filteredDb() : snr.snrDb();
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

  @Nullable RatePlan plan() {
    return plan;
  }

  List<Rate> rates() {
    return rates;
  }

  SnrMap map() {
    return learner.map();
  }

  long reportedNanos() {
    return reportedNanos;
  }

  boolean isFresh(long nowNanos) {
    return nowNanos - reportedNanos < STALE_NANOS;
  }

  /** Where the driver picks the rates, what it was seen to achieve beats any estimate. */
  @Nullable RadioLink link(long nowNanos, boolean pushing) {
    if (!isFresh(nowNanos)) {
      return null;
    }
    Double share =
        settings.bootstrapSeconds() == 0 || !pushing
            ? null
            : Math.min(1.0, (double) map().bootstrapSeconds() / settings.bootstrapSeconds());
    if (plan != null && isFailing(nowNanos)) {
      return new RadioLink(
          mac, snrDb(), new Transmission(plan.rate(), 0), RadioLink.Origin.DRIVER, share);
    }
    Transmission observed = pushing ? null : observer.transmission(nowNanos, snrDb());
    if (observed != null) {
      return new RadioLink(mac, snrDb(), observed, RadioLink.Origin.DRIVER, share);
    }
    // Some drivers report no signal at all, which is not the same as a weak one.
    if (plan == null || !(pushing || snr.hasSignal())) {
      return null;
    }
    return new RadioLink(
        mac,
        snrDb(),
        new Transmission(plan.rate(), delivery(nowNanos, plan.rate(), snrDb())),
        usesBroadcasts(nowNanos) ? RadioLink.Origin.BROADCAST : RadioLink.Origin.SNR_MAP,
        share);
  }
}
