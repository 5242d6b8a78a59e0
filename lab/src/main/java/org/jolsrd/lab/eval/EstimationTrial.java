package org.jolsrd.lab.eval;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.scenario.Scenario.Flow;
import org.jolsrd.lqe.BroadcastEstimator;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.MapLearner;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.sensing.ProbeReport;
import org.jolsrd.sensing.SnrTracker;

/**
 * The paper's estimation error: the mean distance between an estimate and the share of data frames
 * that then arrive in that second. The frames that judge are not those that the estimators see.
 */
final class EstimationTrial {
  static final List<String> METHODS = List.of("beacon", "broadcast", "data", "paper", "snr_map");

  private static final int STEPS_PER_SECOND = 5;
  private static final int SEEN_PER_STEP = 2;
  private static final int JUDGING_PER_STEP = 8;
  private static final int BEACON_BYTES = 40;
  private static final int BEACON_WINDOW = 10;

  private final Channel channel;
  private final Channel reverse;
  private final RandomGenerator random;
  private final SnrTracker snr = new SnrTracker();
  private final MapLearner paper;
  private final MapLearner adaptive = new MapLearner(new SnrMap(), Remedy.KEPT, 0.1);
  private final BroadcastEstimator broadcasts = new BroadcastEstimator(0.2);
  private final Deque<Boolean> beacons = new ArrayDeque<>();
  private double[] lastSecond = new double[Airtime.RATES];

  private EstimationTrial(Channel channel, Channel reverse, long seed, SnrMap profile) {
    this.channel = channel;
    this.reverse = reverse;
    random = new SplittableRandom(seed);
    paper = new MapLearner(profile.copy(), Set.of(), 0.1);
  }

  /** The errors by method and rate; empty if the first flow's ends share no link. */
  static double[][] run(Scenario scenario, PdrTable table, long seed, SnrMap profile) {
    Flow flow = scenario.flows().get(0);
    List<Map<Integer, Channel>> channels = Channel.all(scenario, table, seed);
    Channel channel = channels.get(flow.from()).get(flow.to());
    if (channel == null) {
      return new double[0][];
    }
    EstimationTrial trial =
        new EstimationTrial(
            channel, requireNonNull(channels.get(flow.to()).get(flow.from())), seed, profile);
    double[][] errors = new double[METHODS.size()][Airtime.RATES];
    for (int second = 0; second < scenario.seconds(); second++) {
      trial.second(second, errors, Math.ceil(scenario.seconds()));
    }
    return errors;
  }

  private void second(int second, double[][] errors, double seconds) {
    long startNanos = second * SECOND;
    double[][] estimates = {
      beaconEstimates(startNanos),
      broadcastEstimates(startNanos, second),
      lastSecond,
      new double[Airtime.RATES],
      new double[Airtime.RATES]
    };
    double[] truth = new double[Airtime.RATES];
    lastSecond = new double[Airtime.RATES];
    for (long nanos = startNanos; nanos < startNanos + SECOND; nanos += SECOND / STEPS_PER_SECOND) {
      snr.onReading(
          reverse.arrives(nanos, 0, BEACON_BYTES, random)
              ? reverse.readingDbm(nanos, random)
              : null,
          Channel.NOISE_DBM);
      int[] seen = arrivals(nanos, SEEN_PER_STEP);
      int[] judging = arrivals(nanos, JUDGING_PER_STEP);
      Map<Rate, Counts> frames = new TreeMap<>();
      for (int i = 0; i < Airtime.RATES; i++) {
        Rate rate = RateTable.RATES.get(i);
        estimates[3][i] += paper.delivery(rate, snr.snrDb()) / STEPS_PER_SECOND;
        estimates[4][i] += adaptive.delivery(rate, snr.filteredDb()) / STEPS_PER_SECOND;
        truth[i] += (double) judging[i] / JUDGING_PER_STEP / STEPS_PER_SECOND;
        lastSecond[i] += (double) seen[i] / SEEN_PER_STEP / STEPS_PER_SECOND;
        frames.put(rate, new Counts(SEEN_PER_STEP, seen[i]));
      }
      paper.learn(nanos, snr.snrDb(), frames, false);
      adaptive.learn(nanos, snr.filteredDb(), frames, false);
    }
    for (int method = 0; method < errors.length; method++) {
      for (int rate = 0; rate < Airtime.RATES; rate++) {
        errors[method][rate] += Math.abs(estimates[method][rate] - truth[rate]) / seconds;
      }
    }
  }

  /** Of so many frames at each rate, spread over a step. */
  private int[] arrivals(long startNanos, int frames) {
    int[] arrived = new int[Airtime.RATES];
    for (int frame = 0; frame < frames; frame++) {
      long nanos = startNanos + SECOND / STEPS_PER_SECOND * (2 * frame + 1) / (2L * frames);
      for (int rate = 0; rate < Airtime.RATES; rate++) {
        arrived[rate] += channel.arrives(nanos, rate, Airtime.FULL_BYTES, random) ? 1 : 0;
      }
    }
    return arrived;
  }

  /** ETX's: one small frame a second at 2 Mb/s stands for every rate. */
  private double[] beaconEstimates(long nanos) {
    beacons.add(channel.arrives(nanos, 1, BEACON_BYTES, random));
    if (beacons.size() > BEACON_WINDOW) {
      beacons.remove();
    }
    return DoubleStream.generate(
            () -> (double) Collections.frequency(beacons, true) / beacons.size())
        .limit(Airtime.RATES)
        .toArray();
  }

  private double[] broadcastEstimates(long nanos, int second) {
    for (int rate = 0; rate < Airtime.RATES; rate++) {
      if (channel.arrives(nanos, rate, Airtime.FULL_BYTES, random)) {
        broadcasts.onProbe(nanos, RateTable.RATES.get(rate), second & 0xFFFF);
      }
    }
    ProbeReport report = broadcasts.report(nanos + SECOND, new MacAddress(0));
    return report == null
        ? new double[Airtime.RATES]
        : report.deliveries().stream().mapToDouble(each -> each / 255.0).toArray();
  }
}
