package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.MapLearner;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.TrafficMeter.Traffic;
import org.jolsrd.rate.hook.Card;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.sensing.ProbeReport;
import org.jolsrd.sensing.SnrTracker;
import org.jspecify.annotations.Nullable;

/** What is known of one station of a radio, and the rate chosen for it. */
final class Station {
  /** Radio data older than this is not believed. */
  private static final long STALE_NANOS = 3 * SECOND;

  /** Nor is a signal that was measured longer ago than this. */
  private static final long SIGNAL_NANOS = 10 * SECOND;

  /** A mask keeps the named rates that would deliver half their frames with so much more SNR. */
  private static final double MASK_HEADROOM_DB = 4;

  final MacAddress mac;

  private final RadioSettings settings;
  private final SnrTracker snr = new SnrTracker();
  private final RateChooser chooser;
  private final TrafficMeter meter = new TrafficMeter();
  private final DriverObserver observer = new DriverObserver();
  private final ProbeRounds probes = new ProbeRounds();
  private final OfferedRates offered = new OfferedRates();

  private MapLearner learner;
  private Card card = Card.UNKNOWN;
  private Band band = Band.GHZ_2_4;
  private long reportedNanos;
  private long signalNanos;

  /** Null until it is asked for, since most stations in range are no neighbours. */
  private @Nullable RatePlan plan;

  private @Nullable Rate favourite;
  private @Nullable RatePlan pushed;
  private long pushedNanos;

  Station(MacAddress mac, RadioSettings settings, SnrMap map) {
    this.mac = mac;
    this.settings = settings;
    chooser = new RateChooser(settings.remedies());
    learner = new MapLearner(map, settings.remedies(), settings.mapSmoothing());
  }

  /** Call before each report, with the map that the shelf now holds. */
  void attach(Card radio, SnrMap map) {
    card = radio;
    if (map != learner.map()) {
      learner = new MapLearner(map, settings.remedies(), settings.mapSmoothing());
    }
  }

  void onReport(long nowNanos, Report.Station report, boolean pushing, boolean bootstrapping) {
    boolean heard = takeSignal(nowNanos, report);
    offered.onReport(report, pushing);
    band = Band.of(card, report.rates());
    Traffic traffic = meter.take(report);
    // After a gap, nobody knows at which SNR the frames in it were sent.
    if (traffic != null && isFresh(nowNanos)) {
      meter.onOutcome(nowNanos, traffic, triedSlowest(traffic));
      // A station that is switched off loses frames at any SNR. A map that learnt from those would
      // keep traffic off the link when it is back, and so never be corrected.
      if (traffic.isLost() && !heard && (report.detail().ageMillis() != null || isDead(traffic))) {
        learner.retract(nowNanos);
      } else {
        learn(nowNanos, traffic, bootstrapping);
        if (pushed == null) {
          observe(nowNanos, offered.believable(report, traffic), traffic);
        }
      }
    }
    reportedNanos = nowNanos;
    plan = null;
    favourite = null;
  }

  /**
   * The driver repeats the last frame's signal, however old. Tells whether the station was heard
   * since the last report, which without an age shows only in a change.
   */
  private boolean takeSignal(long nowNanos, Report.Station report) {
    Integer ageMillis = report.detail().ageMillis();
    long measuredNanos = nowNanos - (ageMillis == null ? 0 : ageMillis * MILLISECOND);
    double earlierDb = snr.snrDb();
    if (!snr.hasSignal() || measuredNanos > reportedNanos || ageMillis == null) {
      snr.onReading(report.signalDbm(), report.noiseDbm());
    }
    if (report.signalDbm() != null) {
      signalNanos = measuredNanos;
    }
    return ageMillis == null ? snr.snrDb() != earlierDb : measuredNanos > reportedNanos;
  }

  private boolean hasSignal(long nowNanos) {
    return snr.hasSignal() && nowNanos - signalNanos < SIGNAL_NANOS;
  }

  private boolean triedSlowest(Traffic traffic) {
    if (card.slots() == 1 || traffic.byRate().keySet().stream().anyMatch(rates()::isLastResort)) {
      return true;
    }
    return traffic.total() != null
        && (pushed == null
            || rates().isLastResort(pushed.rate())
            || pushed.fallback().stream().anyMatch(rates()::isLastResort));
  }

  /** Whether lost traffic had no sturdier rate left to try. */
  private boolean isDead(Traffic traffic) {
    return traffic.byRate().isEmpty()
        || (!rates().isEmpty() && traffic.byRate().containsKey(rates().all().get(0)));
  }

  private void learn(long nowNanos, Traffic traffic, boolean bootstrapping) {
    Map<Rate, Counts> frames = traffic.byRate();
    if (bootstrapping) {
      learner.learn(nowNanos, snrDb(), frames, true);
      return;
    }
    RatePlan ordered = pushed;
    if (card.slots() == 1 && ordered != null) {
      // The hardware falls back by itself, and the driver only guesses to which rates.
      frames
          .keySet()
          .removeIf(rate -> !rate.equals(ordered.rate()) && !ordered.adjacent().contains(rate));
    }
    if (!traffic.canBeData(traffic.sum().acks())) {
      // Where even small frames fail, large ones do; their successes prove nothing.
      frames.values().removeIf(counts -> counts.delivery() > 0.5);
    }
    learner.learnFromChains(nowNanos, snrDb(), frames);
  }

  private void observe(long nowNanos, @Nullable Rate bitrate, Traffic traffic) {
    Counts total = traffic.total();
    long frames = traffic.frames() == null ? 0 : traffic.frames();
    Counts counts = total != null ? total : new Counts(frames, frames);
    if (bitrate != null
        && counts.attempts() > 0
        && observer.onTraffic(nowNanos, snrDb(), bitrate, counts, total != null)
        && traffic.byRate().isEmpty()
        && traffic.canBeData(counts.acks())
        && hasSignal(nowNanos)
        && !meter.isFailing(nowNanos)
        && !rates().isEmpty()) {
      learner.learn(
          nowNanos, snrDb(), observer.lesson(favourite(nowNanos), outlook(nowNanos)), false);
    }
  }

  /** The hook's counts start anew, and it holds no station any more. */
  void onHookLost() {
    meter.reset();
    pushed = null;
  }

  Map<Rate, Counts> counted() {
    return meter.counted();
  }

  boolean isFailing(long nowNanos) {
    return meter.isFailing(nowNanos);
  }

  /** Notes which of a round's probes this station can hear. */
  void onProbeRound(int round, List<Rate> sent) {
    probes.onSent(
        round,
        new ProbeRounds.Round(snrDb(), sent.stream().filter(rates().all()::contains).toList()));
  }

  void onProbeReport(long nowNanos, ProbeReport report) {
    ProbeRounds.Round round = probes.onReport(nowNanos, report);
    if (round == null) {
      return;
    }
    // Named rates are too many to probe them all, so their probes always teach the map.
    if (settings.method() == RadioSettings.Method.COMBINED || !rates().named().isEmpty()) {
      learner.learn(nowNanos, round.snrDb(), round.outcome(report), false);
    }
    plan = null;
    favourite = null;
  }

  /** A stock neighbour reports no probes, so its link stays with the map. */
  private boolean usesBroadcasts(long nowNanos) {
    return settings.method() == RadioSettings.Method.BROADCAST
        && rates().named().isEmpty()
        && probes.isFresh(nowNanos);
  }

  private double snrDb() {
    return settings.remedies().contains(Remedy.FILTERED_SNR) ? snr.filteredDb() : snr.snrDb();
  }

  private Outlook outlook(long nowNanos) {
    return new Outlook(
        band,
        snrDb(),
        map().fit(),
        usesBroadcasts(nowNanos) ? (rate, unused) -> probes.delivery(rate) : learner::delivery,
        meter.aggregates());
  }

  /** The rate that a driver's own rate control should arrive at. Needs some rate. */
  private Rate favourite(long nowNanos) {
    if (favourite == null) {
      favourite = chooser.best(rates(), outlook(nowNanos));
    }
    return favourite;
  }

  /** Null if the station has no rate. */
  @Nullable RatePlan plan(long nowNanos) {
    if (plan == null && !rates().isEmpty()) {
      Outlook outlook = outlook(nowNanos);
      // When even MCS 0 fails, 802.11b's rates may still get through.
      RateSet usable =
          isFailing(nowNanos) && !rates().legacy().isEmpty() ? rates().onlyLegacy() : rates();
      RatePlan chain = chooser.plan(usable, outlook, card.slots(), meter.isProven(nowNanos));
      plan =
          settings.remedies().containsAll(List.of(Remedy.FITTED_MAP, Remedy.RATE_MARGINS))
              ? Sampler.byHope(
                  chain, usable.all(), outlook, rate -> learner.hopefulDelivery(rate, snrDb()))
              : Sampler.bySpeed(chain, usable.all());
    }
    return plan;
  }

  /** The plan, if it changed or the hook's lease on it needs renewing. */
  @Nullable RatePlan takePush(long nowNanos) {
    RatePlan wanted = plan(nowNanos);
    if (wanted == null || (wanted.equals(pushed) && nowNanos - pushedNanos < SECOND)) {
      return null;
    }
    pushed = wanted;
    pushedNanos = nowNanos;
    return wanted;
  }

  /** Leaves the station to the kernel; tells whether it was held. */
  boolean release() {
    boolean held = pushed != null;
    pushed = null;
    return held;
  }

  /** What a mask must allow for this station. That includes the slowest, as the kernel insists. */
  List<Rate> usefulRates(long nowNanos) {
    if (rates().isEmpty() || !hasSignal(nowNanos)) {
      return offered.everything();
    }
    Outlook outlook = outlook(nowNanos);
    List<Rate> useful = new ArrayList<>(offered.slowestLegacy());
    if (rates().named().isEmpty()) {
      RatePlan chain =
          Sampler.bySpeed(chooser.plan(rates(), outlook, card.slots(), false), rates().all());
      useful.add(chain.rate());
      useful.addAll(chain.fallback());
      useful.addAll(chain.adjacent());
    } else {
      rates().all().stream()
          .filter(
              rate ->
                  rates().isLastResort(rate)
                      || outlook.deliveryInFade(rate, -MASK_HEADROOM_DB) > 0.5)
          .forEach(useful::add);
    }
    return useful;
  }

  RateSet rates() {
    return offered.rates();
  }

  /** The legacy rates that a round of probes has for this station: at least one opens the round. */
  List<Rate> legacyProbeRates() {
    return rates().legacy().isEmpty() ? offered.slowestLegacy() : rates().legacy();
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
    Outlook outlook = outlook(nowNanos);
    RatePlan ordered = pushing ? plan(nowNanos) : null;
    Rate rate = ordered != null ? ordered.rate() : rates().isEmpty() ? null : favourite(nowNanos);
    if (rate != null && isFailing(nowNanos)) {
      return link(new Transmission(rate, 0), RadioLink.Origin.DRIVER, share);
    }
    Transmission observed = pushing ? null : observer.transmission(nowNanos, outlook);
    if (observed != null) {
      return link(observed, RadioLink.Origin.DRIVER, share);
    }
    // Some drivers report no signal at all, which is not the same as a weak one.
    if (rate == null || !(pushing || hasSignal(nowNanos))) {
      return null;
    }
    return link(
        new Transmission(rate, outlook.delivery(rate)),
        usesBroadcasts(nowNanos) ? RadioLink.Origin.BROADCAST : RadioLink.Origin.SNR_MAP,
        share);
  }

  private RadioLink link(Transmission nominal, RadioLink.Origin origin, @Nullable Double share) {
    return new RadioLink(
        mac,
        snrDb(),
        new Transmission(nominal.rate().onChannel(card.widthMhz()), nominal.delivery()),
        origin,
        share);
  }
}
