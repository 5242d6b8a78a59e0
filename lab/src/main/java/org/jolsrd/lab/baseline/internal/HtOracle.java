package org.jolsrd.lab.baseline.internal;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.internal.BlockAckWindow;
import org.jolsrd.lab.radio.internal.HtPhy;

/**
 * Is told the true table, the card's margins, the mean SNR and how it fades, and searches for the
 * retry chain with the most throughput. It allows for what a chain and its losses do to the length
 * of an aggregate, and never samples.
 */
public final class HtOracle implements AggregateControl {
  private static final int LOSS_STEPS = 32;
  private static final int TRIAL_AGGREGATES = 400;

  /** By the limit on an aggregate, then by the square root of the loss. */
  private static final Map<Integer, double[]> MEAN_LENGTHS = new ConcurrentHashMap<>();

  private record Case(long halfDb, Channel.Interference interference) {}

  private final Channel channel;
  private final HtPhy phy;
  private final double[] fadesDb;
  private final Map<Case, int[]> known = new HashMap<>();
  private int rate;

  public HtOracle(Channel channel, HtPhy phy) {
    this.channel = channel;
    this.phy = phy;
    fadesDb = Fades.quantilesDb(channel);
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    int[] chain =
        known.computeIfAbsent(
            new Case(Math.round(2 * channel.meanDb(nowNanos)), channel.interference()),
            at -> search(at.halfDb / 2.0));
    rate = chain[0];
    return chain;
  }

  /** Tries every pair of first rates, then adds slots for as long as they gain. */
  private int[] search(double snrDb) {
    double[][] deliveries = new double[phy.rates().size()][];
    Arrays.setAll(
        deliveries,
        each ->
            Arrays.stream(fadesDb)
                .map(fadeDb -> channel.delivery(snrDb + fadeDb, each, Airtime.FULL_BYTES))
                .toArray());
    int[] named = IntStream.range(HtPhy.LEGACY_RATES.size(), deliveries.length).toArray();
    int[] worthy =
        IntStream.of(named)
            .filter(each -> IntStream.of(named).noneMatch(by -> beats(by, each, deliveries)))
            .toArray();
    int[] best = {named[0]};
    double most = 0;
    for (int first : worthy) {
      int[] chain = extended(new int[] {first}, worthy, deliveries);
      double frames = framesPerMicro(chain, deliveries);
      if (frames > most) {
        most = frames;
        best = chain;
      }
    }
    return best;
  }

  /** Whether a rate is faster than another, and no less sure in any fade. */
  private boolean beats(int by, int other, double[][] deliveries) {
    return phy.subframeMicros(by) < phy.subframeMicros(other)
        && IntStream.range(0, fadesDb.length)
            .allMatch(fade -> deliveries[by][fade] >= deliveries[other][fade]);
  }

  private int[] extended(int[] chain, int[] worthy, double[][] deliveries) {
    int[] best = chain;
    double most = framesPerMicro(chain, deliveries);
    for (int i = 0; i < worthy.length && chain.length < HtPhy.SLOTS; i++) {
      int[] longer = Ints.concat(chain, new int[] {worthy[i]});
      double frames = framesPerMicro(longer, deliveries);
      if (frames > most) {
        most = frames;
        best = longer;
      }
    }
    return best.length == chain.length ? chain : extended(best, worthy, deliveries);
  }

  /** A fade outlasts a chain. */
  private double framesPerMicro(int[] chain, double[][] deliveries) {
    int limit = phy.maxSubframes(chain);
    double[] lengths = MEAN_LENGTHS.computeIfAbsent(limit, HtOracle::meanLengths);
    double sum = 0;
    for (int fade = 0; fade < fadesDb.length; fade++) {
      // The first rate that gets anything through is the one whose losses hold the window back.
      int decisive = 0;
      while (decisive < chain.length - 1 && deliveries[chain[decisive]][fade] * limit < 1) {
        decisive++;
      }
      double loss = 1 - deliveries[chain[decisive]][fade];
      double length = lengths[(int) Math.round(LOSS_STEPS * Math.sqrt(Math.max(0, loss)))];
      double frames = 0;
      double micros = 0;
      double reached = 1;
      for (int retry = 0; retry < chain.length && reached > 1e-6; retry++) {
        double delivery = deliveries[chain[retry]][fade];
        frames += reached * length * delivery;
        micros += reached * phy.exchangeMicros(chain[retry], length, retry);
        reached *= delivery == 0 ? 1 : Math.pow(1 - delivery, length);
      }
      sum += frames / micros;
    }
    return sum;
  }

  private static double[] meanLengths(int limit) {
    RandomGenerator random = new SplittableRandom(0);
    double[] lengths = new double[LOSS_STEPS + 1];
    for (int step = 0; step <= LOSS_STEPS; step++) {
      double loss = Math.pow((double) step / LOSS_STEPS, 2);
      BlockAckWindow window = new BlockAckWindow();
      for (int i = 0; i < TRIAL_AGGREGATES; i++) {
        int length = window.length(limit);
        window.transmit(length, place -> random.nextDouble() >= loss);
        window.advance();
        lengths[step] += length;
      }
      lengths[step] /= TRIAL_AGGREGATES;
    }
    return lengths;
  }

  @Override
  public boolean isSampling() {
    return false;
  }

  @Override
  public void onBlockAck(long nowNanos, int[] attempts, int used, int subframes, int acked) {
    // It knows already.
  }

  @Override
  public int rate() {
    return rate;
  }
}
