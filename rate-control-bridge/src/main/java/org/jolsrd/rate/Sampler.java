package org.jolsrd.rate;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;

/** Decides which other rates a plan samples, and how often. */
final class Sampler {
  /** The share of the airtime that samples take while some rate may beat the one in use. */
  private static final double CURIOUS_SHARE = 0.015;

  private static final double CONTENT_SHARE = 0.004;
  private static final int LEGACY_SAMPLES = 2;
  private static final int NAMED_SAMPLES = 4;

  private record Rival(Rate rate, double hopedMicros) {}

  private Sampler() {}

  /** The paper's: the next slower and the next faster of the rates, which are slowest first. */
  static RatePlan bySpeed(RatePlan plan, List<Rate> rates) {
    int index = rates.indexOf(plan.rate());
    List<Rate> adjacent =
        new ArrayList<>(rates.subList(Math.max(0, index - 1), Math.min(rates.size(), index + 2)));
    adjacent.remove(plan.rate());
    return new RatePlan(plan.rate(), plan.tries(), plan.fallback(), adjacent);
  }

  /** The rates that would be best if the map erred in their favour, be they faster or slower. */
  static RatePlan byHope(
      RatePlan plan, List<Rate> rates, Outlook outlook, ToDoubleFunction<Rate> hopefulDelivery) {
    double presentMicros = outlook.frameMicros(plan.rate());
    List<Rival> rivals =
        rates.stream()
            .filter(
                rate -> !rate.equals(plan.rate()) && outlook.frameMicros(rate, 1) < presentMicros)
            .map(
                rate ->
                    new Rival(rate, outlook.frameMicros(rate, hopefulDelivery.applyAsDouble(rate))))
            .sorted(Comparator.comparingDouble(Rival::hopedMicros))
            .limit(plan.rate().isLegacy() ? LEGACY_SAMPLES : NAMED_SAMPLES)
            .toList();
    if (rivals.isEmpty()) {
      return plan;
    }
    long hopeful = rivals.stream().filter(rival -> rival.hopedMicros < presentMicros).count();
    List<Rate> sampled =
        rivals.stream().limit(Math.max(1, hopeful)).map(Rival::rate).sorted().toList();
    // A sample travels alone, so it costs as much airtime as many frames of an aggregate.
    double framesEach =
        FrameTime.trueMicros(outlook.band(), plan.rate(), 1) / outlook.frameMicros(plan.rate(), 1);
    double every = sampled.size() * framesEach / (hopeful > 0 ? CURIOUS_SHARE : CONTENT_SHARE);
    return new RatePlan(
        plan.rate(),
        plan.tries(),
        plan.fallback(),
        sampled,
        Ints.constrainToRange((int) every, RatePlan.MIN_EVERY, RatePlan.MAX_EVERY));
  }
}
