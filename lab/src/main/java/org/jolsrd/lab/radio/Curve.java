package org.jolsrd.lab.radio;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One rate's delivery ratio by SNR, in even steps, so that a frame costs one lookup. */
final class Curve {
  private static final int STEPS_PER_DB = 20;

  private final double firstDb;
  private final double[] steps;

  private Curve(double firstDb, double[] steps) {
    this.firstDb = firstDb;
    this.steps = steps;
  }

  /** Interpolates between the points, whose SNRs rise, and holds the first and last. */
  static Curve through(double[] snrsDb, double[] deliveries) {
    return new Curve(
        snrsDb[0],
        IntStream.rangeClosed(
                0, (int) Math.ceil((snrsDb[snrsDb.length - 1] - snrsDb[0]) * STEPS_PER_DB))
            .mapToDouble(
                step -> interpolate(snrsDb, deliveries, snrsDb[0] + (double) step / STEPS_PER_DB))
            .toArray());
  }

  /** The same curve for a rate that needs so much more SNR. */
  Curve shifted(double db) {
    return new Curve(firstDb + db, steps);
  }

  double delivery(double snrDb) {
    return steps[
        Math.max(0, Math.min(steps.length - 1, (int) ((snrDb - firstDb) * STEPS_PER_DB + 0.5)))];
  }

  private static double interpolate(double[] snrsDb, double[] column, double snrDb) {
    int found = Arrays.binarySearch(snrsDb, snrDb);
    int above = found >= 0 ? found : -found - 1;
    if (above == 0 || above == snrsDb.length) {
      return column[Math.min(above, column.length - 1)];
    }
    double share = (snrDb - snrsDb[above - 1]) / (snrsDb[above] - snrsDb[above - 1]);
    return column[above - 1] + share * (column[above] - column[above - 1]);
  }
}
