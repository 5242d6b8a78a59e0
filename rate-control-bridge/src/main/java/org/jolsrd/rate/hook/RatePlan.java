package org.jolsrd.rate.hook;

import java.util.List;
import org.jolsrd.lqe.Rate;

/**
 * How frames go to one station.
 *
 * @param tries attempts at the rate
 * @param fallback tried in turn when the rate fails, twice each
 * @param adjacent each is tried first by one frame in 200
 */
public record RatePlan(Rate rate, int tries, List<Rate> fallback, List<Rate> adjacent) {}
