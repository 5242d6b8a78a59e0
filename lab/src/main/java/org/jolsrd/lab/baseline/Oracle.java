package org.jolsrd.lab.baseline;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jolsrd.lab.baseline.internal.Fades;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;

/**
 * Is told the true table, the true SNR and the interference, and searches for the retry chain with
 * the most throughput. Its chains are those that the daemon can order: up to three tries at one
 * rate, then one to three fallbacks.
 */
public final class Oracle implements RateControl {
  private static final int MAX_TRIES = 3;
  private static final int FALLBACK_TRIES = 2;
  private static final int NONE = -1;

  /** A plan holds the tries of the first rate, then four rates. These are each place's choices. */
  private static final int[][] CHOICES = {
    IntStream.rangeClosed(1, MAX_TRIES).toArray(),
    IntStream.range(0, Airtime.RATES).toArray(),
    IntStream.range(0, Airtime.RATES).toArray(),
    IntStream.range(NONE, Airtime.RATES).toArray(),
    IntStream.range(NONE, Airtime.RATES).toArray()
  };

  /** How much the oracle knows. */
  public enum Sight {
    /** The mean SNR and how it fades, but not the next fade. */
    MEAN,
    /** As {@link #MEAN}, with small frames sent as full ones are. */
    MEAN_ONE_SIZE,
    /** Also the fade that each frame will meet, which no report from a driver can tell. */
    FADE
  }

  private record Case(long halfDb, int bytes, Channel.Interference interference) {}

  private final Channel channel;
  private final Sight sight;
  private final double[] fadesDb;
  private final Map<Case, int[]> known = new HashMap<>();
  private int rate;

  public Oracle(Channel channel, Sight sight) {
    this.channel = channel;
    this.sight = sight;
    fadesDb = sight == Sight.FADE ? new double[1] : Fades.quantilesDb(channel);
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    double snrDb = sight == Sight.FADE ? channel.snrDb(nowNanos) : channel.meanDb(nowNanos);
    int[] chain =
        known.computeIfAbsent(
            new Case(
                Math.round(2 * snrDb),
                sight == Sight.MEAN_ONE_SIZE ? Airtime.FULL_BYTES : bytes,
                channel.interference()),
            this::search);
    rate = chain[0];
    return chain;
  }

  private int[] search(Case at) {
    double[][] deliveries =
        Arrays.stream(fadesDb)
            .mapToObj(
                fadeDb ->
                    IntStream.range(0, Airtime.RATES)
                        .mapToDouble(
                            each -> channel.delivery(at.halfDb / 2.0 + fadeDb, each, at.bytes))
                        .toArray())
            .toArray(double[][]::new);
    ToDoubleFunction<int[]> merit =
        plan -> {
          int[] chain = chain(plan);
          double sum = 0;
          for (double[] delivery : deliveries) {
            sum += framesPerMicro(chain, delivery, at.bytes);
          }
          return sum;
        };
    // The best pair of first rates, then one change at a time for as long as any gains.
    int[] best = {1, 0, 0, NONE, NONE};
    double most = 0;
    for (int first = 0; first < Airtime.RATES; first++) {
      for (int next = 0; next < Airtime.RATES; next++) {
        int[] plan = {1, first, next, NONE, NONE};
        double frames = merit.applyAsDouble(plan);
        best = frames > most ? plan : best;
        most = Math.max(most, frames);
      }
    }
    for (double before = 0; most > before; ) {
      before = most;
      for (int place = 0; place < CHOICES.length; place++) {
        for (int choice : CHOICES[place]) {
          int[] plan = best.clone();
          plan[place] = choice;
          double frames = merit.applyAsDouble(plan);
          best = frames > most ? plan : best;
          most = Math.max(most, frames);
        }
      }
    }
    return chain(best);
  }

  private static int[] chain(int[] plan) {
    int[] chain = new int[MAX_TRIES + (plan.length - 2) * FALLBACK_TRIES];
    int length = 0;
    for (int place = 1; place < plan.length; place++) {
      int tries = place == 1 ? plan[0] : plan[place] == NONE ? 0 : FALLBACK_TRIES;
      Arrays.fill(chain, length, length + tries, plan[place]);
      length += tries;
    }
    return Arrays.copyOf(chain, length);
  }

  /** A fade outlasts a chain. */
  private static double framesPerMicro(int[] chain, double[] delivery, int bytes) {
    double micros = 0;
    double reached = 1;
    for (int retry = 0; retry < chain.length && reached > 1e-6; retry++) {
      micros += reached * Airtime.attemptMicros(chain[retry], bytes, retry);
      reached *= 1 - delivery[chain[retry]];
    }
    return (1 - reached) / micros;
  }

  @Override
  public int rate() {
    return rate;
  }
}
