package org.jolsrd.rate.hook;

import java.util.List;
import org.jolsrd.lqe.Rate;

/**
 * How frames go to one station.
 *
 * @param tries attempts at the rate
 * @param fallback tried in turn when the rate fails, twice each
 * @param adjacent the rates that are sampled
 * @param every each adjacent rate is tried first by one frame in so many
 */
public record RatePlan(Rate rate, int tries, List<Rate> fallback, List<Rate> adjacent, int every) {
  /** The paper's 0.5%. */
  public static final int USUAL_EVERY = 200;

  public static final int MIN_EVERY = 20;
  public static final int MAX_EVERY = 10_000;

  public RatePlan(Rate rate, int tries, List<Rate> fallback, List<Rate> adjacent) {
    this(rate, tries, fallback, adjacent, USUAL_EVERY);
  }
}
