package org.jolsrd.lab.baseline;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jolsrd.lab.radio.Airtime;

/**
 * Linux's Minstrel for 802.11b/g: delivery ratios smoothed every 100 ms, a chain of the two fastest
 * rates, the surest and the slowest, and a tenth of the frames looking around.
 */
public final class Minstrel implements RateControl {
  private static final long UPDATE_NANOS = 100 * MILLISECOND;
  private static final double OLD_WEIGHT = 0.75;
  private static final int FRAMES_PER_SAMPLE = 10;
  private static final double SEGMENT_MICROS = 6000;
  private static final int MAX_TRIES = 7;
  private static final int MAX_SKIPPED_UPDATES = 20;

  /** A rate that nearly always works, or nearly never, gets only so many samples per update. */
  private static final int FEW_SAMPLES = 4;

  private static final int[] SEGMENT_TRIES =
      IntStream.range(0, Airtime.RATES).map(Minstrel::segmentTries).toArray();

  private final RandomGenerator random;
  private final double[] probability = new double[Airtime.RATES];
  private final boolean[] known = new boolean[Airtime.RATES];
  private final int[] tried = new int[Airtime.RATES];
  private final int[] succeeded = new int[Airtime.RATES];
  private final int[] skipped = new int[Airtime.RATES];
  private final int[] samples = new int[Airtime.RATES];
  private int best;
  private int second;
  private int surest;
  private int[] usual = chain(0, 0);
  private long updateNanos;
  private long frames;

  public Minstrel(RandomGenerator random) {
    this.random = random;
  }

  private static int segmentTries(int rate) {
    int tries = 1;
    double micros = Airtime.attemptMicros(rate, Airtime.FULL_BYTES, 0);
    while (tries < MAX_TRIES
        && (micros += Airtime.attemptMicros(rate, Airtime.FULL_BYTES, tries)) < SEGMENT_MICROS) {
      tries++;
    }
    return tries;
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    if (++frames % FRAMES_PER_SAMPLE != 0) {
      return usual;
    }
    int sample = random.nextInt(Airtime.RATES);
    // A slower rate is sampled only if the best one fails, unless it has long gone untried. As in
    // minstrel_ht, one that is three times as slow never goes first.
    if (sample < best
        && (skipped[sample] < MAX_SKIPPED_UPDATES
            || Airtime.attemptMicros(sample, bytes, 0)
                > 3 * Airtime.attemptMicros(best, bytes, 0))) {
      return chain(best, sample);
    }
    skipped[sample] = 0;
    return isSettled(sample) && ++samples[sample] > FEW_SAMPLES ? usual : chain(sample, best);
  }

  private int[] chain(int first, int next) {
    return RateControl.chain(
        first, tries(first), next, tries(next), surest, tries(surest), 0, tries(0));
  }

  private boolean isSettled(int rate) {
    return probability[rate] > 0.95 || probability[rate] < 0.1;
  }

  private int tries(int rate) {
    return isSettled(rate)
        ? Math.min(2, Math.max(1, SEGMENT_TRIES[rate] / 2))
        : SEGMENT_TRIES[rate];
  }

  @Override
  public void onStatus(long nowNanos, int[] attempts, int used, boolean acked, double micros) {
    for (int i = 0; i < used; i++) {
      tried[attempts[i]]++;
    }
    succeeded[attempts[used - 1]] += acked ? 1 : 0;
    if (nowNanos >= updateNanos) {
      updateNanos = nowNanos + UPDATE_NANOS;
      update();
    }
  }

  private void update() {
    for (int rate = 0; rate < Airtime.RATES; rate++) {
      if (tried[rate] > 0) {
        double share = (double) succeeded[rate] / tried[rate];
        probability[rate] =
            known[rate] ? OLD_WEIGHT * probability[rate] + (1 - OLD_WEIGHT) * share : share;
        known[rate] = true;
      }
      skipped[rate] = tried[rate] > 0 ? 0 : skipped[rate] + 1;
      tried[rate] = 0;
      succeeded[rate] = 0;
      samples[rate] = 0;
    }
    best = 0;
    second = 0;
    surest = 0;
    for (int rate = 1; rate < Airtime.RATES; rate++) {
      if (throughput(rate) > throughput(best)) {
        second = best;
        best = rate;
      } else if (throughput(rate) > throughput(second)) {
        second = rate;
      }
      if (probability[rate] >= 0.95
          ? throughput(rate) >= throughput(surest)
          : probability[rate] >= probability[surest]) {
        surest = rate;
      }
    }
    usual = chain(best, second);
  }

  private double throughput(int rate) {
    return probability[rate] < 0.1
        ? 0
        : Math.min(0.9, probability[rate]) / Airtime.attemptMicros(rate, Airtime.FULL_BYTES, 0);
  }

  @Override
  public int rate() {
    return best;
  }
}
