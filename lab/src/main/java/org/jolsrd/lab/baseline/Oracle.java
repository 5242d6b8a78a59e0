package org.jolsrd.lab.baseline;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.lab.baseline.internal.Fades;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;

/**
 * Is told the true table, the true SNR and the interference, and searches all retry chains that end
 * at the slowest rate for the one with the most throughput.
 */
public final class Oracle implements RateControl {
  private static final int[][] CHAINS =
      IntStream.range(0, Airtime.RATES)
          .boxed()
          .flatMap(
              first ->
                  IntStream.rangeClosed(0, first)
                      .boxed()
                      .flatMap(
                          next ->
                              IntStream.rangeClosed(1, 3)
                                  .mapToObj(
                                      tries -> RateControl.chain(first, tries, next, 2, 0, 2))))
          .toArray(int[][]::new);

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
    int[] best = CHAINS[0];
    double most = 0;
    for (int[] chain : CHAINS) {
      double sum = 0;
      for (double[] delivery : deliveries) {
        sum += framesPerMicro(chain, delivery, at.bytes);
      }
      if (sum > most) {
        most = sum;
        best = chain;
      }
    }
    return best;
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
