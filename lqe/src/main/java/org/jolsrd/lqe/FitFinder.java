package org.jolsrd.lqe;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Weighs a grid of fits against the frames sent, so that each rate and SNR informs all others. */
final class FitFinder {
  private static final double USUAL_SHIFT_DB = 6;

  /** The logarithm of the odds against a link having collisions. */
  private static final double COLLISION_DOUBT = 3;

  /** No single frame may rule a fit out. */
  private static final double LEAST_CHANCE = 0.005;

  private static final double[] CEILINGS = {1, 0.95, 0.85, 0.7};
  private static final List<Fit> CURVES =
      IntStream.rangeClosed(-8, 24)
          .boxed()
          .flatMap(
              shiftDb ->
                  DoubleStream.of(0.5, 1.2, 2.2, 3.5)
                      .mapToObj(spreadDb -> new Fit(shiftDb, spreadDb, 1)))
          .toList();

  /** Log-likelihoods, by ceiling and curve. */
  private final float[][] evidence = new float[CEILINGS.length][CURVES.size()];

  /** An earlier fit counts as mild evidence for those near it. */
  FitFinder(Fit earlier) {
    for (int c = 0; c < CEILINGS.length && !earlier.equals(Fit.UNIVERSAL); c++) {
      for (int i = 0; i < CURVES.size(); i++) {
        evidence[c][i] =
            (float)
                -(square((CURVES.get(i).shiftDb() - earlier.shiftDb()) / 2)
                    + square(CURVES.get(i).spreadDb() - earlier.spreadDb())
                    + square((CEILINGS[c] - earlier.ceiling()) * 20));
      }
    }
  }

  void forget(double share) {
    for (float[] row : evidence) {
      for (int i = 0; i < row.length; i++) {
        row[i] *= (float) (1 - share);
      }
    }
  }

  void add(Rate rate, double snrDb, double frames, double delivery) {
    double[] strong =
        CURVES.stream().mapToDouble(curve -> curve.strongEnough(rate, snrDb)).toArray();
    for (int c = 0; c < CEILINGS.length; c++) {
      double ceiling = new Fit(0, 1, CEILINGS[c]).ceiling(rate);
      for (int i = 0; i < strong.length; i++) {
        double chance = Math.max(LEAST_CHANCE, Math.min(1 - LEAST_CHANCE, ceiling * strong[i]));
        evidence[c][i] +=
            (float) (frames * (logChance(delivery, chance) + logChance(1 - delivery, 1 - chance)));
      }
    }
  }

  private static double logChance(double share, double chance) {
    return share == 0 ? 0 : share * Math.log(chance);
  }

  /** The likeliest ceiling, with the mean of the curves' posterior under it. */
  Fit fit() {
    int ceiling = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < CEILINGS.length; c++) {
      for (int i = 0; i < CURVES.size(); i++) {
        if (logPosterior(c, i) > best) {
          best = logPosterior(c, i);
          ceiling = c;
        }
      }
    }
    double total = 0;
    double shiftDb = 0;
    double spreadDb = 0;
    for (int i = 0; i < CURVES.size(); i++) {
      double weight = Math.exp(logPosterior(ceiling, i) - best);
      total += weight;
      shiftDb += weight * CURVES.get(i).shiftDb();
      spreadDb += weight * CURVES.get(i).spreadDb();
    }
    return new Fit(shiftDb / total, spreadDb / total, CEILINGS[ceiling]);
  }

  private double logPosterior(int ceiling, int curve) {
    return evidence[ceiling][curve]
        - square(CURVES.get(curve).shiftDb() / USUAL_SHIFT_DB) / 2
        - (ceiling == 0 ? 0 : COLLISION_DOUBT);
  }

  private static double square(double value) {
    return value * value;
  }
}
