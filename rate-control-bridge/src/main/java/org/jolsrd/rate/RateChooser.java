package org.jolsrd.rate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jolsrd.lqe.Fit;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.rate.hook.RatePlan;
import org.jspecify.annotations.Nullable;

/** Takes the rate of least frame time. With no remedy, this is the second half of Algorithm 1. */
final class RateChooser {
  private static final int PAPER_TRIES = 3;
  private static final double CLEARLY_BETTER = 0.97;

  /** A first attempt that fails suggests a fade this deep, in units of the map's spread. */
  private static final double FADE_SPREADS = 2.2;

  private static final double MOSTLY_COLLISIONS = 0.4;

  private final Set<Remedy> remedies;
  private @Nullable Rate current;

  RateChooser(Set<Remedy> remedies) {
    this.remedies = remedies;
  }

  /** The rates are in the table, slowest first. */
  RatePlan plan(
      List<Rate> rates, double snrDb, Fit fit, ToDoubleBiFunction<Rate, Double> delivery) {
    int best = fastest(rates, snrDb, delivery);
    if (remedies.contains(Remedy.HYSTERESIS)
        && current != null
        && rates.contains(current)
        && micros(rates.get(best), snrDb, delivery)
            > CLEARLY_BETTER * micros(current, snrDb, delivery)) {
      best = rates.indexOf(current);
    }
    current = rates.get(best);
    // A frame that collided is best sent again as it was; only a fade calls for a slower rate.
    boolean quick =
        remedies.contains(Remedy.QUICK_FALLBACK)
            && 1 - fit.ceiling(current)
                <= MOSTLY_COLLISIONS * (1 - delivery.applyAsDouble(current, snrDb));
    int second =
        fastest(
            rates.subList(0, Math.max(1, best)),
            quick ? snrDb - FADE_SPREADS * fit.spreadDb() : snrDb,
            delivery);
    List<Rate> fallback = new ArrayList<>();
    List<Rate> adjacent = new ArrayList<>();
    if (second > 0) {
      fallback.add(rates.get(second));
    }
    if (best > 0) {
      // Whatever the map believes, the slowest rate gets the last word.
      fallback.add(rates.get(0));
      adjacent.add(rates.get(best - 1));
    }
    if (best < rates.size() - 1) {
      adjacent.add(rates.get(best + 1));
    }
    return new RatePlan(rates.get(best), quick && best > 0 ? 1 : PAPER_TRIES, fallback, adjacent);
  }

  private int fastest(List<Rate> rates, double snrDb, ToDoubleBiFunction<Rate, Double> delivery) {
    int best = 0;
    double bestMicros = Double.POSITIVE_INFINITY;
    for (int i = 0; i < rates.size(); i++) {
      double micros = micros(rates.get(i), snrDb, delivery);
      if (micros < bestMicros) {
        best = i;
        bestMicros = micros;
      }
    }
    return best;
  }

  private double micros(Rate rate, double snrDb, ToDoubleBiFunction<Rate, Double> delivery) {
    double share = delivery.applyAsDouble(rate, snrDb);
    return remedies.contains(Remedy.TRUE_AIRTIME)
        ? FrameTime.trueMicros(rate, share)
        : FrameTime.paperMicros(rate, share);
  }
}
