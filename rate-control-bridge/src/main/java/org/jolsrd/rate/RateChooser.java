package org.jolsrd.rate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.rate.hook.RatePlan;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rate of least frame time, and its fallbacks. With legacy rates and no remedy, this is
 * the second half of Algorithm 1.
 */
final class RateChooser {
  private static final int PAPER_TRIES = 3;
  private static final double CLEARLY_BETTER = 0.97;

  private final Set<Remedy> remedies;
  private @Nullable Rate current;

  RateChooser(Set<Remedy> remedies) {
    this.remedies = remedies;
  }

  /**
   * A plan that samples nothing.
   *
   * @param slots how many rates the card can try for one frame
   * @param proven whether frames lately arrived, so that the chain need not end at the slowest rate
   */
  RatePlan plan(RateSet rates, Outlook outlook, int slots, boolean proven) {
    RatePlan plan = null;
    if (!rates.named().isEmpty()) {
      plan =
          outlook.aggregates()
              ? forAggregates(rates.named(), outlook, slots, proven)
              : forSingleFrames(rates.named(), outlook, slots, proven);
    }
    // One legacy rate in a chain ends aggregation, so a chain is of one kind.
    if (plan == null
        || (!rates.legacy().isEmpty()
            && outlook.frameMicros(fastest(rates.legacy(), outlook))
                < outlook.frameMicros(plan.rate()))) {
      plan = forSingleFrames(rates.legacy(), outlook, slots, proven);
    }
    current = plan.rate();
    return plan;
  }

  /** The single rate that carries most, as a driver's own rate control would find it. */
  Rate best(RateSet rates, Outlook outlook) {
    return fastest(rates.all(), outlook);
  }

  private RatePlan forAggregates(List<Rate> rates, Outlook outlook, int slots, boolean proven) {
    List<Rate> chain = new ArrayList<>(AggregateChooser.chain(rates, outlook, slots));
    // Small frames are not counted. If the map is wrong, only this gets them through.
    if (!proven && slots > 1 && !chain.contains(rates.get(0))) {
      chain.subList(Math.min(chain.size(), slots - 1), chain.size()).clear();
      chain.add(rates.get(0));
    }
    return new RatePlan(
        chain.get(0),
        chain.size() > 1 ? 1 : PAPER_TRIES,
        List.copyOf(chain.subList(1, chain.size())),
        List.of());
  }

  private RatePlan forSingleFrames(List<Rate> rates, Outlook outlook, int slots, boolean proven) {
    Rate best = fastest(rates, outlook);
    if (remedies.contains(Remedy.HYSTERESIS)
        && current != null
        && rates.contains(current)
        && micros(best, outlook) > CLEARLY_BETTER * micros(current, outlook)) {
      best = current;
    }
    List<Rate> slower = rates.subList(0, rates.indexOf(best));
    if (slower.isEmpty() || slots == 1) {
      return new RatePlan(best, PAPER_TRIES, List.of(), List.of());
    }
    if (remedies.contains(Remedy.QUICK_FALLBACK)) {
      // Whatever the map believes, the slowest rate gets the last word, unless its long frames
      // collide while others are getting through.
      return FallbackChooser.plan(best, slower, outlook, !proven || outlook.fit().ceiling() == 1);
    }
    Rate second = fastest(slower, outlook);
    Rate last = rates.get(0);
    return new RatePlan(
        best, PAPER_TRIES, second.equals(last) ? List.of(last) : List.of(second, last), List.of());
  }

  private Rate fastest(List<Rate> rates, Outlook outlook) {
    Rate best = rates.get(0);
    double bestMicros = Double.POSITIVE_INFINITY;
    for (Rate rate : rates) {
      double micros = micros(rate, outlook);
      if (micros < bestMicros) {
        best = rate;
        bestMicros = micros;
      }
    }
    return best;
  }

  private double micros(Rate rate, Outlook outlook) {
    double delivery = outlook.delivery(rate);
    return remedies.contains(Remedy.TRUE_AIRTIME) || !rate.isLegacy()
        ? outlook.frameMicros(rate, delivery)
        : FrameTime.paperMicros(rate, delivery);
  }
}
