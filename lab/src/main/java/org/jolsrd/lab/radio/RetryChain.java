package org.jolsrd.lab.radio;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;

/** The attempts that a driver makes for one frame under a plan, as the kernel module makes them. */
public final class RetryChain {
  private static final int FIRST_TRIES = 3;
  private static final int FALLBACK_TRIES = 2;
  private static final int FRAMES_PER_PROBE = 200;

  private RetryChain() {}

  /** The rate of each attempt for a station's n-th frame. */
  public static List<Rate> attempts(RatePlan plan, long frame) {
    List<Rate> attempts = new ArrayList<>();
    long phase = frame % FRAMES_PER_PROBE;
    int probe =
        phase == FRAMES_PER_PROBE / 2 - 1
            ? 0
            : phase == FRAMES_PER_PROBE - 1 ? 1 : Integer.MAX_VALUE;
    if (probe < plan.adjacent().size()) {
      attempts.add(plan.adjacent().get(probe));
    }
    attempts.addAll(Collections.nCopies(FIRST_TRIES, plan.rate()));
    plan.fallback().forEach(rate -> attempts.addAll(Collections.nCopies(FALLBACK_TRIES, rate)));
    return attempts;
  }
}
