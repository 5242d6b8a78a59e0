package org.jolsrd.lab.sim.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.sim.VirtualNode;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.hook.Report;

/** Plays drivers that report a signal for each link, which wanders about a mean of its own. */
final class NoisySignals {
  static final long REPORT_NANOS = SECOND / 2;
  private static final int NOISE_DBM = -95;
  private static final double LEAST_MEAN_DB = 12;
  private static final double MOST_MEAN_DB = 30;

  /** Of one report with the next, which makes the wander last about five seconds. */
  private static final double CORRELATION = 0.9;

  private static final class Signal {
    final int from;
    final int to;
    final double meanDb;
    double deviations;

    Signal(int from, int to, double meanDb) {
      this.from = from;
      this.to = to;
      this.meanDb = meanDb;
    }
  }

  private final List<Signal> signals = new ArrayList<>();
  private final double deviationDb;
  private final RandomGenerator random;

  NoisySignals(MeshMap map, double deviationDb, RandomGenerator random) {
    this.deviationDb = deviationDb;
    this.random = random;
    for (int node = 0; node < map.size(); node++) {
      for (int other : map.deliveries().get(node).headMap(node).keySet()) {
        double meanDb = random.nextDouble(LEAST_MEAN_DB, MOST_MEAN_DB);
        signals.add(new Signal(node, other, meanDb));
        signals.add(new Signal(other, node, meanDb));
      }
    }
  }

  void report(List<VirtualNode> nodes) {
    nodes.forEach(node -> node.report(new Report.Radio(Report.Control.NONE, false)));
    for (Signal signal : signals) {
      signal.deviations =
          CORRELATION * signal.deviations
              + Math.sqrt(1 - CORRELATION * CORRELATION) * random.nextGaussian();
      int dbm = NOISE_DBM + (int) Math.round(signal.meanDb + deviationDb * signal.deviations);
      nodes
          .get(signal.to)
          .report(
              new Report.Station(
                  VirtualNode.mac(signal.from),
                  dbm,
                  NOISE_DBM,
                  RateTable.RATES,
                  Map.of(),
                  null,
                  null));
    }
  }
}
