package org.jolsrd.lab.baseline.internal;

import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingInt;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jolsrd.lab.baseline.RateControl;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lqe.Rate;

/**
 * The algorithm of Linux 6.1's minstrel_ht, on a card with four slots: the three rates of most
 * throughput and then a sure one, ranked anew every 50 ms, with a sample every 20 ms.
 */
public final class MinstrelHt implements AggregateControl {
  private static final long UPDATE_NANOS = 50 * MILLISECOND;
  private static final long SAMPLE_NANOS = 20 * MILLISECOND;
  private static final int RANKS = HtPhy.SLOTS - 1;

  /** What it takes a transmission to cost besides its data, without and with RTS/CTS. */
  private static final double OVERHEAD_MICROS = 108;

  private static final double RTS_OVERHEAD_MICROS = 228;

  /** A slot gets as many tries as fit in this time, from two up to ath9k's limit. */
  private static final double SEGMENT_MICROS = 6000;

  private static final int MAX_TRIES = 10;

  private final HtPhy phy;

  /** By place among the card's rates. Legacy rates are never used towards an HT peer. */
  private final List<MinstrelRate> rates = new ArrayList<>();

  /** The rates of one width, guard interval and number of streams, in that order. */
  private final List<List<MinstrelRate>> groups;

  private final List<List<MinstrelRate>> rankedGroups = new ArrayList<>();
  private final MinstrelSampler sampler;
  private List<MinstrelRate> ranked = List.of();
  private MinstrelRate surest;
  private int[] usual = {};
  private boolean sampling;
  private double meanLength = 1;
  private int aggregates;
  private int subframesSent;
  private long updateNanos;
  private long sampleNanos;

  public MinstrelHt(HtPhy phy, RandomGenerator random) {
    this.phy = phy;
    Map<Rate, List<MinstrelRate>> byGroup =
        new TreeMap<>(
            comparingInt(Rate::widthMhz)
                .thenComparing(Rate::hasShortGuard)
                .thenComparingInt(Rate::streams));
    for (Rate rate : phy.rates()) {
      MinstrelRate known = new MinstrelRate(rates.size(), rate);
      rates.add(known);
      if (!rate.isLegacy()) {
        byGroup.computeIfAbsent(rate, unused -> new ArrayList<>()).add(known);
      }
    }
    groups = List.copyOf(byGroup.values());
    sampler = new MinstrelSampler(groups, random);
    surest = groups.get(0).get(0);
    update();
  }

  @Override
  public int[] attempts(long nowNanos, int bytes) {
    MinstrelRate sample = null;
    if (nowNanos >= sampleNanos) {
      sampleNanos = nowNanos + SAMPLE_NANOS;
      sample = sampler.next();
    }
    sampling = sample != null;
    return sample == null ? usual : chain(sample, 1);
  }

  @Override
  public boolean isSampling() {
    return sampling;
  }

  @Override
  public void onBlockAck(long nowNanos, int[] attempts, int used, int subframes, int acked) {
    aggregates++;
    subframesSent += subframes;
    for (int i = 0; i < used; i++) {
      rates.get(attempts[i]).attempts += subframes;
    }
    rates.get(attempts[used - 1]).acks += acked;
    for (int rank = 0; rank < 2; rank++) {
      if (ranked.get(rank).hasDied()) {
        downgrade(rank);
      }
    }
    if (nowNanos >= updateNanos) {
      updateNanos = nowNanos + UPDATE_NANOS;
      sampleNanos = nowNanos;
      update();
    }
  }

  /** Takes the rate of the same rank in the nearest earlier group that has no more streams. */
  private void downgrade(int rank) {
    MinstrelRate dead = ranked.get(rank);
    for (int group = 0; !groups.get(group).contains(dead); group++) {
      if (groups.get(group).get(0).streams <= dead.streams) {
        ranked.set(rank, rankedGroups.get(group).get(rank));
      }
    }
    usual = chain(ranked.get(0), tries(ranked.get(0), OVERHEAD_MICROS));
  }

  private void update() {
    if (aggregates > 0) {
      meanLength += ((double) subframesSent / aggregates - meanLength) / 4;
    }
    aggregates = 0;
    subframesSent = 0;
    rankedGroups.clear();
    List<MinstrelRate> finalists = new ArrayList<>();
    for (List<MinstrelRate> group : groups) {
      // A rate that was never tried is taken to be as sure as any faster one of its group.
      double faster = 0;
      for (MinstrelRate rate : Lists.reverse(group)) {
        rate.update();
        if (rate.everTried) {
          faster = Math.max(faster, rate.probability);
        } else {
          rate.probability = Math.max(faster, rate.probability);
        }
      }
      List<MinstrelRate> best = rank(group, group.get(0));
      rankedGroups.add(best);
      best.stream().distinct().forEach(finalists::add);
    }
    ranked = rank(finalists, groups.get(0).get(0));
    surest = chooseSurest();
    sampler.refill(ranked.get(0), ranked.get(1), surest);
    usual = chain(ranked.get(0), tries(ranked.get(0), OVERHEAD_MICROS));
  }

  /** The best rates, with a filler in the places that none earns. */
  private List<MinstrelRate> rank(List<MinstrelRate> candidates, MinstrelRate filler) {
    List<MinstrelRate> best = new ArrayList<>(Collections.nCopies(RANKS, filler));
    for (MinstrelRate rate : candidates) {
      int place = RANKS;
      while (place > 0 && throughput(rate) > 0 && beats(rate, best.get(place - 1))) {
        place--;
      }
      best.add(place, rate);
      best.remove(RANKS);
    }
    return best;
  }

  private boolean beats(MinstrelRate rate, MinstrelRate other) {
    double gain = throughput(rate) - throughput(other);
    return gain > 0 || (gain == 0 && rate.probability > other.probability);
  }

  /** If the best rate has several streams, the surest has fewer. */
  private MinstrelRate chooseSurest() {
    MinstrelRate best = ranked.get(0);
    MinstrelRate overall = groups.get(0).get(0);
    List<MinstrelRate> fewerStreams = new ArrayList<>();
    for (List<MinstrelRate> group : groups) {
      MinstrelRate ofGroup = group.get(0);
      for (MinstrelRate rate : group) {
        if (rate.frameMicros >= best.frameMicros || rate.probability >= best.probability) {
          overall = surer(rate, overall);
          ofGroup = surer(rate, ofGroup);
        }
      }
      if (ofGroup.streams < best.streams && throughput(ofGroup) > 0) {
        fewerStreams.add(ofGroup);
      }
    }
    return fewerStreams.stream().max(comparingDouble(this::throughput)).orElse(overall);
  }

  /** Above three quarters, throughput counts for more than certainty. */
  private MinstrelRate surer(MinstrelRate rate, MinstrelRate holder) {
    boolean wins =
        rate.probability > 0.75
            ? throughput(rate) > throughput(holder)
            : rate.probability > holder.probability;
    return wins ? rate : holder;
  }

  /** More than 90% earns nothing, since collisions blur the difference. */
  private double throughput(MinstrelRate rate) {
    return rate.probability < 0.1
        ? 0
        : Math.min(0.9, rate.probability)
            / (OVERHEAD_MICROS / Math.floor(meanLength) + rate.frameMicros);
  }

  private int[] chain(MinstrelRate first, int tries) {
    return RateControl.chain(
        first.index,
        tries,
        ranked.get(1).index,
        tries(ranked.get(1), RTS_OVERHEAD_MICROS),
        ranked.get(2).index,
        tries(ranked.get(2), RTS_OVERHEAD_MICROS),
        surest.index,
        tries(surest, RTS_OVERHEAD_MICROS));
  }

  private int tries(MinstrelRate rate, double overheadMicros) {
    int tries = 0;
    double micros = 0;
    while (tries < MAX_TRIES && rate.probability >= 0.2) {
      double backoffMicros = phy.slotMicros() * ((16 << Math.min(tries, 6)) - 1) / 2;
      micros += backoffMicros + overheadMicros + Math.floor(meanLength) * rate.frameMicros;
      if (micros >= SEGMENT_MICROS) {
        break;
      }
      tries++;
    }
    return Math.max(2, tries);
  }

  @Override
  public int rate() {
    return ranked.get(0).index;
  }
}
