package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.math.IntMath;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** Sends the frames that exist only to be counted: broadcast rounds, and the bootstrap's. */
final class Prober {
  private static final int BOOTSTRAP_FRAMES_PER_SECOND = 10;
  private static final int BOOTSTRAP_STEPS_PER_SECOND = 5;

  private final RadioSettings settings;
  private final Consumer<Order> orders;
  private long nextRoundNanos;
  private int round;
  private long nextStepNanos;
  private int steps;
  private @Nullable Station bootstrapped;

  Prober(RadioSettings settings, Consumer<Order> orders) {
    this.settings = settings;
    this.orders = orders;
  }

  boolean isBootstrapping(Station station) {
    return station == bootstrapped;
  }

  /** Call at each report of a radio that can probe, with the stations that it hears. */
  void onBeat(long nowNanos, List<Station> stations, boolean countsPerRate) {
    if (settings.method() != RadioSettings.Method.SNR_MAP
        && nowNanos >= nextRoundNanos
        && !stations.isEmpty()) {
      nextRoundNanos = Math.max(nextRoundNanos + SECOND, nowNanos + SECOND / 2);
      round = SequenceNumbers.next(round);
      List<Rate> rates = roundRates(nowNanos, stations);
      stations.forEach(station -> station.onProbeRound(round, rates));
      rates.forEach(rate -> orders.accept(new Order.SendProbe(null, rate, round, 1)));
    }
    // One station at a time: each takes about a third of the channel.
    bootstrapped =
        stations.stream()
            .filter(
                station ->
                    countsPerRate && station.map().bootstrapSeconds() < settings.bootstrapSeconds())
            .findFirst()
            .orElse(null);
    nextStepNanos = Math.max(nextStepNanos, nowNanos - SECOND + 1);
    for (; nextStepNanos <= nowNanos; nextStepNanos += SECOND / BOOTSTRAP_STEPS_PER_SECOND) {
      if (bootstrapped != null) {
        bootstrap(bootstrapped);
      }
    }
  }

  /** Every legacy rate in use, and the named rates of the plans; stations take turns at those. */
  private List<Rate> roundRates(long nowNanos, List<Station> stations) {
    List<Station> inTurn = new ArrayList<>(stations);
    Collections.rotate(inTurn, round);
    Stream<Rate> named =
        inTurn.stream()
            .map(station -> station.plan(nowNanos))
            .filter(Objects::nonNull)
            .flatMap(plan -> Stream.of(List.of(plan.rate()), plan.adjacent(), plan.fallback()))
            .flatMap(List::stream)
            .filter(Prober::canOrderByName)
            .distinct()
            .limit(ProbeReport.MAX_NAMED);
    return Stream.concat(
            stations.stream().flatMap(station -> station.legacyProbeRates().stream()), named)
        .distinct()
        .sorted()
        .toList();
  }

  private static boolean canOrderByName(Rate rate) {
    return rate.format() == Rate.Format.HT || rate.format() == Rate.Format.VHT;
  }

  private void bootstrap(Station station) {
    List<Rate> rates = station.rates().all();
    // A step has room for as many rates as 802.11g has, so more than those take turns.
    int turns = IntMath.divide(rates.size(), RateTable.RATES.size(), RoundingMode.CEILING);
    int step = station.map().bootstrapSeconds() * BOOTSTRAP_STEPS_PER_SECOND + steps;
    for (int i = Math.floorMod(step, Math.max(1, turns)); i < rates.size(); i += turns) {
      Rate rate = rates.get(i);
      orders.accept(
          new Order.SendProbe(
              station.mac, rate, 0, BOOTSTRAP_FRAMES_PER_SECOND / BOOTSTRAP_STEPS_PER_SECOND));
    }
    steps = (steps + 1) % BOOTSTRAP_STEPS_PER_SECOND;
    if (steps == 0) {
      station.map().setBootstrapSeconds(station.map().bootstrapSeconds() + 1);
    }
  }
}
