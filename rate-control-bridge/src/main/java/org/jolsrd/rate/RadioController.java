package org.jolsrd.rate;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jolsrd.lqe.BroadcastEstimator;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.Card;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.internal.Trial;
import org.jolsrd.rate.internal.TrialException;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** Runs one radio: reports from its hook go in, orders for it come out. No I/O, no clock. */
public final class RadioController {
  static final int MAX_STATIONS = StoredMaps.MAX_MAPS;

  private static final long FORGET_NANOS = NeighborManager.MAX_LOST_BEACONS * SECOND;

  private final RadioSettings settings;
  private final Consumer<Order> orders;
  private final Predicate<MacAddress> isNeighbor;
  private final Prober prober;
  private final BitrateMask mask;
  private final MapShelf shelf = new MapShelf();
  private final Map<MacAddress, Station> stations = new TreeMap<>();

  /** By sender, the one longest without a report first. */
  private final Map<MacAddress, BroadcastEstimator> senders = new LinkedHashMap<>();

  private RadioLevel level = RadioLevel.NONE;
  private Card card = Card.UNKNOWN;
  private @Nullable Trial trial;

  /** Only stations that are OLSR neighbours are held, probed, and have a say in the mask. */
  public RadioController(
      RadioSettings settings, Predicate<MacAddress> isNeighbor, Consumer<Order> orders) {
    this.settings = settings;
    this.isNeighbor = isNeighbor;
    this.orders = order -> orders.accept(NarrowChannel.onAir(order, card.widthMhz()));
    prober = new Prober(settings, this.orders);
    mask = new BitrateMask(this.orders);
  }

  public void onReport(long nowNanos, Report fromHook) {
    Report report = NarrowChannel.atFullClock(fromHook, card.widthMhz());
    if (trial != null) {
      trial.onReport(nowNanos, report);
    }
    if (report instanceof Report.Radio radio) {
      onRadio(nowNanos, radio);
    } else if (report instanceof Report.Gone gone) {
      stations.remove(gone.mac());
    } else if (report instanceof Report.Station station) {
      onStation(nowNanos, station);
    } else if (report instanceof Report.ProbeHeard probe
        && (senders.size() < MAX_STATIONS || senders.containsKey(probe.mac()))) {
      senders
          .computeIfAbsent(probe.mac(), unused -> new BroadcastEstimator(settings.probeSmoothing()))
          .onProbe(nowNanos, probe.rate(), probe.seqno());
    }
  }

  /** Maps are kept for when the hook returns. */
  public void onHookLost() {
    level = RadioLevel.NONE;
    mask.forget();
    stations.values().forEach(Station::onHookLost);
    if (trial != null) {
      trial.onHookLost();
    }
  }

  /** Starts to compare our rate choice with the kernel's on one link; one at a time. */
  public Trial startTrial(long nowNanos, MacAddress mac, int seconds) throws TrialException {
    Station station = stations.get(mac);
    if (level != RadioLevel.PUSHING) {
      throw new TrialException(
          "a trial needs radio mode pushing, but this interface has " + level.description());
    } else if (station == null || !station.isFresh(nowNanos) || !isNeighbor.test(mac)) {
      throw new TrialException("the radio does not hear that neighbour now");
    } else if (stations.values().stream().anyMatch(prober::isBootstrapping)) {
      throw new TrialException(
          "the bootstrap's probes fill the channel; try again when it is done");
    } else if (trial != null && trial.isRunning(nowNanos)) {
      throw new TrialException("another trial is running on this radio");
    }
    trial = new Trial(nowNanos, mac, seconds, card, station.counted());
    return trial;
  }

  /** The radio as its hook last described it. */
  public Card card() {
    return card;
  }

  public RadioLevel level() {
    return level;
  }

  public MapShelf maps() {
    return shelf;
  }

  /** Null without fresh data. */
  public @Nullable RadioLink link(long nowNanos, MacAddress mac) {
    Station station = stations.get(mac);
    return station == null || level == RadioLevel.NONE
        ? null
        : station.link(nowNanos, level == RadioLevel.PUSHING);
  }

  /** The rates that are worth using towards a station, slowest first. */
  public List<Rate> rates(MacAddress mac) {
    Station station = stations.get(mac);
    return station == null ? List.of() : station.rates().all();
  }

  /** Whether nothing that is sent to a station gets through any more. */
  public boolean isFailing(long nowNanos, MacAddress mac) {
    Station station = stations.get(mac);
    return station != null && station.isFailing(nowNanos);
  }

  /** What the next beacon tells of others' probes. Senders that do not fit get the one after. */
  public List<ProbeReport> takeProbeReports(long nowNanos) {
    senders.values().removeIf(estimator -> estimator.isStale(nowNanos));
    List<ProbeReport> reports = new ArrayList<>();
    int bytes = 0;
    for (MacAddress sender : List.copyOf(senders.keySet())) {
      BroadcastEstimator estimator = requireNonNull(senders.get(sender));
      // A hook that names no channel is too old to pass on probes at named rates.
      ProbeReport report = estimator.report(nowNanos, sender, card.frequencyMhz() != 0);
      bytes += report == null ? 0 : report.bytes();
      if (bytes > Beacon.MAX_REPORT_BYTES || reports.size() == Beacon.MAX_REPORTS) {
        break;
      }
      senders.remove(sender);
      senders.put(sender, estimator);
      if (report != null) {
        reports.add(report);
      }
    }
    return reports;
  }

  /** A station's beacon told how our probes arrive. */
  public void onProbeReport(long nowNanos, MacAddress from, ProbeReport report) {
    Station station = stations.get(from);
    if (station != null) {
      station.onProbeReport(nowNanos, report);
    }
  }

  private void onRadio(long nowNanos, Report.Radio radio) {
    card = radio.card();
    level = RadioLevel.of(radio.control(), settings.steering());
    List<Station> heard =
        stations.values().stream()
            .filter(station -> station.isFresh(nowNanos) && isNeighbor.test(station.mac))
            .toList();
    boolean probes = radio.probes() && !card.lacks().contains(Card.Lack.INJECTION);
    prober.onBeat(nowNanos, probes ? heard : List.of(), level == RadioLevel.PUSHING);
    if (level == RadioLevel.MASKING) {
      mask.steer(nowNanos, heard);
    } else {
      mask.forget();
    }
  }

  private void onStation(long nowNanos, Report.Station report) {
    Station station = stations.get(report.mac());
    if (station == null) {
      stations.values().removeIf(each -> nowNanos - each.reportedNanos() > FORGET_NANOS);
      if (stations.size() >= MAX_STATIONS) {
        return;
      }
      station = new Station(report.mac(), settings, shelf.use(report.mac()));
      stations.put(report.mac(), station);
    }
    boolean pushing = level == RadioLevel.PUSHING;
    station.attach(card, shelf.use(report.mac()));
    station.onReport(nowNanos, report, pushing, prober.isBootstrapping(station));
    boolean lent = trial != null && trial.leavesToKernel(nowNanos, report.mac());
    if (pushing && !lent && isNeighbor.test(report.mac())) {
      RatePlan plan = station.takePush(nowNanos);
      if (plan != null) {
        orders.accept(new Order.SetRate(report.mac(), plan));
      }
    } else if (station.release() && card.releases()) {
      orders.accept(new Order.Release(report.mac()));
    }
  }
}
