package org.jolsrd.lab.baseline.internal;

import static com.google.common.base.Preconditions.checkArgument;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lab.radio.internal.Phy;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;

/** Follows the daemon's plans on a card with four slots, as the kernel module does. */
public final class PlannedChain implements AggregateControl {
  private static final int FALLBACK_TRIES = 2;
  private static final int MAX_ADJACENT = 4;
  private static final long SAMPLE_NANOS = 20 * MILLISECOND;

  private final Phy phy;
  private final List<int[]> samples = new ArrayList<>();
  private int[] usual = {};
  private int every;
  private boolean sampling;
  private int nextSample;
  private long framesSinceSample;
  private long sampleNanos;

  /** Until the first plan, frames go at the basic rate. */
  public PlannedChain(Phy phy) {
    this.phy = phy;
    release();
  }

  public void release() {
    follow(new RatePlan(phy.rates().get(0), 3, List.of(), List.of()));
  }

  public void follow(RatePlan plan) {
    List<Rate> fallback = new ArrayList<>(plan.fallback());
    fallback.removeIf(rate -> rate.isLegacy() && !plan.rate().isLegacy());
    while (fallback.size() >= HtPhy.SLOTS) {
      fallback.remove(fallback.size() - 2);
    }
    usual = RateControl.chain(index(plan.rate()), plan.tries());
    for (Rate rate : fallback) {
      usual = Ints.concat(usual, RateControl.chain(index(rate), FALLBACK_TRIES));
    }
    // A sample replaces the first slot. Only a spare slot saves the rate's remaining tries.
    int replaced = fallback.size() < HtPhy.SLOTS - 1 ? 1 : plan.tries();
    int[] afterSample = Arrays.copyOfRange(usual, replaced, usual.length);
    every = plan.every();
    samples.clear();
    for (Rate rate : Iterables.limit(plan.adjacent(), MAX_ADJACENT)) {
      samples.add(Ints.concat(new int[] {index(rate)}, afterSample));
    }
  }

  /** The attempts of a frame that is no sample. Not to be changed. */
  public int[] usual() {
    return usual;
  }

  private int index(Rate rate) {
    int index = phy.rates().indexOf(rate);
    checkArgument(index >= 0, "the daemon ordered %s, which the card does not have", rate);
    return index;
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    sampling =
        bytes == Airtime.FULL_BYTES
            && framesSinceSample * samples.size() >= every
            && nowNanos >= sampleNanos;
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
  public void onStatus(long nowNanos, int[] attempts, int used, boolean acked, double micros) {
    framesSinceSample++;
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
