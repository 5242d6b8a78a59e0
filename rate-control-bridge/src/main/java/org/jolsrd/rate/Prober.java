package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.function.Consumer;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.rate.hook.Order;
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
      stations.forEach(station -> station.onProbeRound(round));
      stations.stream()
          .flatMap(station -> station.rates().stream())
          .distinct()
          .sorted()
          .forEach(rate -> orders.accept(new Order.SendProbe(null, rate, round, 1)));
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

  private void bootstrap(Station station) {
    for (Rate rate : station.rates()) {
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
