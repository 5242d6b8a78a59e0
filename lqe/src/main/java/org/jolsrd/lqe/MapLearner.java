package org.jolsrd.lqe;

import static java.util.Comparator.comparingLong;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Teaches a map, and reads it. With no remedy, this is the first half of Algorithm 1. */
public final class MapLearner {
  /** Frames in one report share their fades, so more than this many say no more. */
  private static final double INDEPENDENT_FRAMES = 10;

  private static final double REPORTS_PER_SECOND = 5;

  /** In a cell, the fit counts as so many frames. */
  private static final double FIT_FRAMES = 100;

  /** A rate is worth a sample if it would win with so many standard deviations of luck. */
  private static final double HOPE = 2;

  private static final double UNTAUGHT_DOUBT_DB = 3;

  /** A link's death shows within this time of the first frames that it cost. */
  private static final long RETRACT_NANOS = SECOND;

  private final SnrMap map;
  private final Set<Remedy> remedies;
  private final double smoothing;
  private final Map<Rate, Counts> pending = new TreeMap<>();
  private @Nullable FitFinder finder;
  private @Nullable Proof proof;
  private long nextUpdateNanos;
  private @Nullable Runnable undo;
  private long undoNanos;

  /** The smoothing factor is the paper's a_s; 0 leaves the map as it is. */
  public MapLearner(SnrMap map, Set<Remedy> remedies, double smoothing) {
    this.map = map;
    this.remedies = remedies;
    this.smoothing = smoothing;
  }

  public SnrMap map() {
    return map;
  }

  /** Takes the frames sent since the last call. The bootstrap's all weigh the same. */
  public void learn(long nowNanos, double snrDb, Map<Rate, Counts> frames, boolean bootstrapping) {
    if (bootstrapping) {
      proof = null;
      refit(snrDb, frames, unused -> 1);
      frames.forEach(
          (rate, counts) ->
              map.average(
                  rate, snrDb, (double) counts.attempts(), counts.delivery(), Double.MAX_VALUE));
    } else {
      learn(nowNanos, snrDb, frames, unused -> 1);
    }
  }

  /**
   * Takes the frames of retry chains. A rate that is slower than the most used one gets its turn
   * mostly in a fade, so it looks worse than it is, unless the first rate nearly always fails.
   */
  public void learnFromChains(long nowNanos, double snrDb, Map<Rate, Counts> frames) {
    if (frames.isEmpty()) {
      return;
    }
    Map.Entry<Rate, Counts> first =
        Collections.max(frames.entrySet(), comparingLong(entry -> entry.getValue().attempts()));
    double share =
        remedies.contains(Remedy.RATE_MARGINS)
            ? Math.max(0.01, 1 - first.getValue().delivery())
            : 1;
    long failures = first.getValue().attempts() - first.getValue().acks();
    learn(
        nowNanos,
        snrDb,
        frames,
        rate -> failures > 0 && rate.compareTo(first.getKey()) < 0 ? share : 1);
  }

  private void learn(
      long nowNanos, double snrDb, Map<Rate, Counts> frames, ToDoubleFunction<Rate> weights) {
    if (smoothing == 0) {
      return;
    }
    proof = null;
    undo = map.checkpoint(frames.keySet(), snrDb);
    undoNanos = nowNanos;
    refit(snrDb, frames, weights);
    if (remedies.contains(Remedy.WEIGHTED_SMOOTHING)) {
      frames.forEach(
          (rate, counts) ->
              map.average(
                  rate,
                  snrDb,
                  weights.applyAsDouble(rate) * independent(counts),
                  counts.delivery(),
                  REPORTS_PER_SECOND * INDEPENDENT_FRAMES * (1 - smoothing) / smoothing));
    } else {
      updateEachSecond(nowNanos, snrDb, frames);
    }
  }

  /** Takes back the latest frames, because their receiver turned out to be gone. */
  public void retract(long nowNanos) {
    if (undo != null && nowNanos - undoNanos < RETRACT_NANOS) {
      undo.run();
      finder = null;
      proof = null;
    }
    undo = null;
    pending.clear();
  }

  public double delivery(Rate rate, double snrDb) {
    if (!remedies.contains(Remedy.FITTED_MAP)) {
      return map.delivery(rate, snrDb);
    }
    if (proof == null) {
      proof = new Proof(map);
    }
    double frames = map.frames(rate, snrDb);
    double fitted = proof.fitted(rate, snrDb);
    return frames == 0
        ? fitted
        : (frames * map.delivery(rate, snrDb) + FIT_FRAMES * fitted) / (frames + FIT_FRAMES);
  }

  /** The best delivery ratio that the frames so far leave likely. */
  public double hopefulDelivery(Rate rate, double snrDb) {
    return map.fitted(
        rate, snrDb + HOPE * (finder == null ? UNTAUGHT_DOUBT_DB : finder.doubtDb(rate)));
  }

  private void updateEachSecond(long nowNanos, double snrDb, Map<Rate, Counts> frames) {
    frames.forEach((rate, counts) -> pending.merge(rate, counts, Counts::plus));
    if (nowNanos >= nextUpdateNanos) {
      nextUpdateNanos = Math.max(nextUpdateNanos + SECOND, nowNanos + SECOND / 2);
      pending.forEach(
          (rate, counts) -> map.update(rate, snrDb, counts.attempts(), counts.acks(), smoothing));
      pending.clear();
    }
  }

  private void refit(double snrDb, Map<Rate, Counts> frames, ToDoubleFunction<Rate> weights) {
    // Frames that were sure to arrive teach nothing, so they must not make the fit forget.
    if (!remedies.contains(Remedy.FITTED_MAP)
        || frames.entrySet().stream()
            .allMatch(
                entry ->
                    entry.getValue().delivery() == 1 && map.fitted(entry.getKey(), snrDb) > 0.99)) {
      return;
    }
    FitFinder active =
        finder != null ? finder : new FitFinder(map, remedies.contains(Remedy.RATE_MARGINS));
    finder = active;
    active.forget(smoothing / REPORTS_PER_SECOND);
    frames.forEach(
        (rate, counts) ->
            active.add(
                rate, snrDb, weights.applyAsDouble(rate) * independent(counts), counts.delivery()));
    active.publish();
  }

  private static double independent(Counts counts) {
    return INDEPENDENT_FRAMES * counts.attempts() / (counts.attempts() + INDEPENDENT_FRAMES - 1);
  }
}
