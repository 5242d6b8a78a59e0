package org.jolsrd.lab.radio;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.hook.RatePlan;

/**
 * The attempts that a driver makes for a frame under a plan of legacy rates.
 *
 * @deprecated Kept for programs written against 0.1.0. It samples as that release's module did.
 */
@Deprecated(since = "0.2.0")
public final class RetryChain {
  private static final int FALLBACK_TRIES = 2;

  private final int every;
  private final int[] usual;
  private final int[][] probing = new int[2][];

  public RetryChain(RatePlan plan) {
    every = plan.every();
    usual =
        IntStream.concat(
                tries(plan.rate(), plan.tries()),
                plan.fallback().stream().flatMapToInt(rate -> tries(rate, FALLBACK_TRIES)))
            .toArray();
    Arrays.setAll(
        probing,
        i ->
            i < plan.adjacent().size()
                ? IntStream.concat(tries(plan.adjacent().get(i), 1), IntStream.of(usual)).toArray()
                : usual);
  }

  private static IntStream tries(Rate rate, int count) {
    return IntStream.range(0, count).map(unused -> RateTable.indexOf(rate));
  }

  /** Each attempt's place in the rate table, for a station's n-th frame. Not to be changed. */
  public int[] attempts(long frame) {
    long phase = frame % every;
    return phase == every / 2 - 1 ? probing[0] : phase == every - 1 ? probing[1] : usual;
  }
}
