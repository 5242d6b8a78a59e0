package org.jolsrd.lab.baseline;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;

/**
 * Bicket's SampleRate: the least mean time per delivered frame over ten seconds, with every tenth
 * frame sampling a rate that could beat it. As in Madwifi, a failing frame moves down a chain. A
 * rate that keeps failing is barred from sampling only: barring it from use too costs much in a
 * fade.
 */
public final class SampleRate implements RateControl {
  private static final int WINDOW_SECONDS = 10;
  private static final int MAX_FAILURES = 4;
  private static final int FRAMES_PER_SAMPLE = 10;
  private static final int TRIES = 2;
  private static final int[][] CHAINS =
      IntStream.range(0, Airtime.RATES)
          .mapToObj(
              rate ->
                  RateControl.chain(
                      rate, TRIES, Math.max(0, rate - 1), TRIES, rate / 2, TRIES, 0, TRIES))
          .toArray(int[][]::new);

  /** It never did better than 11 Mb/s, so SampleRate leaves it out. */
  private static final int NINE_MBPS = RateTable.indexOf(Rate.ofMbps(9));

  /** Above 11 Mb/s, Madwifi samples no further up than this. */
  private static final int MAX_STEPS_UP = 2;

  private static final int ELEVEN_MBPS = RateTable.indexOf(Rate.ofMbps(11));

  private final RandomGenerator random;
  private final double[][] microsBySecond = new double[WINDOW_SECONDS][Airtime.RATES];
  private final int[][] deliveredBySecond = new int[WINDOW_SECONDS][Airtime.RATES];
  private final double[] micros = new double[Airtime.RATES];
  private final int[] delivered = new int[Airtime.RATES];
  private final int[] failures = new int[Airtime.RATES];
  private final long[] triedSecond = new long[Airtime.RATES];
  private long second;
  private long frames;
  private int current = Airtime.RATES - 1;

  public SampleRate(RandomGenerator random) {
    this.random = random;
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    while (second < nowNanos / SECOND) {
      dropOldest((int) (++second % WINDOW_SECONDS));
    }
    int best = -1;
    int highestUsable = 0;
    for (int rate = 0; rate < Airtime.RATES; rate++) {
      highestUsable = isUsable(rate) ? rate : highestUsable;
      if (delivered[rate] > 0 && (best < 0 || meanMicros(rate) < meanMicros(best))) {

        best = rate;
      }
    }
    current = best < 0 ? highestUsable : best;
    return CHAINS[best >= 0 && ++frames % FRAMES_PER_SAMPLE == 0 ? sample() : current];
  }

  private int sample() {
    int chosen = current;
    int candidates = 0;
    for (int rate = 0; rate < Airtime.RATES; rate++) {
      if (rate != current
          && isUsable(rate)
          && rate <= Math.max(ELEVEN_MBPS, current + MAX_STEPS_UP)
          && Airtime.attemptMicros(rate, Airtime.FULL_BYTES, 0) < meanMicros(current)
          && random.nextInt(++candidates) == 0) {
        chosen = rate;
      }
    }
    return chosen;
  }

  private boolean isUsable(int rate) {
    return rate == 0
        || (rate != NINE_MBPS
            && (failures[rate] < MAX_FAILURES || second - triedSecond[rate] >= WINDOW_SECONDS));
  }

  private double meanMicros(int rate) {
    return micros[rate] / delivered[rate];
  }

  private void dropOldest(int slot) {
    for (int rate = 0; rate < Airtime.RATES; rate++) {
      micros[rate] -= microsBySecond[slot][rate];
      delivered[rate] -= deliveredBySecond[slot][rate];
      microsBySecond[slot][rate] = 0;
      deliveredBySecond[slot][rate] = 0;
    }
  }

  @Override
  public void onStatus(long nowNanos, int[] attempts, int used, boolean acked, double spentMicros) {
    int rate = attempts[0];
    int slot = (int) (second % WINDOW_SECONDS);
    micros[rate] += spentMicros;
    microsBySecond[slot][rate] += spentMicros;
    delivered[rate] += acked ? 1 : 0;
    deliveredBySecond[slot][rate] += acked ? 1 : 0;
    failures[rate]++;
    if (acked) {
      failures[attempts[used - 1]] = 0;
    }
    triedSecond[rate] = second;
  }

  @Override
  public int rate() {
    return current;
  }
}
