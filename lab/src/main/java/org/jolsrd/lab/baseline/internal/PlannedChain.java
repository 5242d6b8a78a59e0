package org.jolsrd.lab.baseline.internal;

import static com.google.common.base.Preconditions.checkArgument;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;

/** Follows the daemon's plans on a card that aggregates, as docs/hook-protocol.md describes. */
public final class PlannedChain implements AggregateControl {
  private static final int FALLBACK_TRIES = 2;
  private static final int MAX_ADJACENT = 4;
  private static final long SAMPLE_NANOS = 20 * MILLISECOND;

  private final HtPhy phy;
  private final List<int[]> samples = new ArrayList<>();
  private int[] usual = {0};
  private int every;
  private boolean sampling;
  private int nextSample;
  private long framesSinceSample;
  private long sampleNanos;

  public PlannedChain(HtPhy phy) {
    this.phy = phy;
  }

  public void follow(RatePlan plan) {
    List<Rate> fallback =
        plan.fallback().stream()
            .filter(rate -> plan.rate().isLegacy() || !rate.isLegacy())
            .toList();
    usual = chain(plan, fallback, HtPhy.SLOTS - 1);
    int[] afterSample = chain(plan, fallback, HtPhy.SLOTS - 2);
    every = plan.every();
    samples.clear();
    for (Rate rate : Iterables.limit(plan.adjacent(), MAX_ADJACENT)) {
      samples.add(Ints.concat(new int[] {index(rate)}, afterSample));
    }
  }

  /** Where the slots do not suffice, the first fallbacks and the last are kept. */
  private int[] chain(RatePlan plan, List<Rate> fallback, int slots) {
    int[] chain = RateControl.chain(index(plan.rate()), plan.tries());
    for (int i = 0; i < fallback.size(); i++) {
      if (i < slots - 1 || i == fallback.size() - 1) {
        chain = Ints.concat(chain, RateControl.chain(index(fallback.get(i)), FALLBACK_TRIES));
      }
    }
    return chain;
  }

  private int index(Rate rate) {
    int index = phy.rates().indexOf(rate);
    checkArgument(index >= 0, "the daemon ordered %s, which the card does not have", rate);
    return index;
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    sampling = framesSinceSample * samples.size() >= every && nowNanos >= sampleNanos;
    if (!sampling) {
      return usual;
    }
    framesSinceSample = 0;
    sampleNanos = nowNanos + SAMPLE_NANOS;
    nextSample = (nextSample + 1) % samples.size();
    return samples.get(nextSample);
  }

  @Override
  public boolean isSampling() {
    return sampling;
  }

  @Override
  public void onBlockAck(long nowNanos, int[] attempts, int used, int subframes, int acked) {
    // The module sees a frame once, however often the driver then repeats it.
    framesSinceSample += acked;
  }

  @Override
  public int rate() {
    return usual[0];
  }
}
