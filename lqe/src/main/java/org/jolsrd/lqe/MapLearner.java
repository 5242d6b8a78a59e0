package org.jolsrd.lqe;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Teaches a map, and reads it. With no remedy, this is the first half of Algorithm 1. */
public final class MapLearner {
  /** Frames in one report share their fades, so more than this many say no more. */
  private static final double INDEPENDENT_FRAMES = 10;

  private static final double REPORTS_PER_SECOND = 5;

  /** In a cell, the fit counts as so many frames. */
  private static final double FIT_FRAMES = 100;

  private final SnrMap map;
  private final Set<Remedy> remedies;
  private final double smoothing;
  private final Map<Rate, Counts> pending = new TreeMap<>();
  private @Nullable FitFinder finder;
  private long nextUpdateNanos;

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
    if (smoothing == 0 && !bootstrapping) {
      return;
    }
    if (remedies.contains(Remedy.FITTED_MAP)) {
      refit(snrDb, frames);
    }
    if (bootstrapping) {
      frames.forEach(
          (rate, counts) ->
              map.average(
                  rate, snrDb, (double) counts.attempts(), counts.delivery(), Double.MAX_VALUE));
    } else if (remedies.contains(Remedy.WEIGHTED_SMOOTHING)) {
      frames.forEach(
          (rate, counts) ->
              map.average(
                  rate,
                  snrDb,
                  independent(counts),
                  counts.delivery(),
                  REPORTS_PER_SECOND * INDEPENDENT_FRAMES * (1 - smoothing) / smoothing));
    } else {
      updateEachSecond(nowNanos, snrDb, frames);
    }
  }

  public double delivery(Rate rate, double snrDb) {
    if (!remedies.contains(Remedy.FITTED_MAP)) {
      return map.delivery(rate, snrDb);
    }
    double frames = map.frames(rate, snrDb);
    return (frames * map.delivery(rate, snrDb) + FIT_FRAMES * map.fit().delivery(rate, snrDb))
        / (frames + FIT_FRAMES);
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

  private void refit(double snrDb, Map<Rate, Counts> frames) {
    // Frames that were sure to arrive teach nothing, so they must not make the fit forget.
    if (frames.entrySet().stream()
        .allMatch(
            entry ->
                entry.getValue().delivery() == 1
                    && map.fit().delivery(entry.getKey(), snrDb) > 0.99)) {
      return;
    }
    FitFinder active = finder != null ? finder : new FitFinder(map.fit());
    finder = active;
    active.forget(smoothing / REPORTS_PER_SECOND);
    frames.forEach(
        (rate, counts) -> active.add(rate, snrDb, independent(counts), counts.delivery()));
    map.setFit(active.fit());
  }

  private static double independent(Counts counts) {
    return INDEPENDENT_FRAMES * counts.attempts() / (counts.attempts() + INDEPENDENT_FRAMES - 1);
  }
}
