package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report.Counts;

/** The paper's Algorithm 1 for one station: learn its SNR map, and take the rate of least G. */
final class RateAdapter {
  private final SnrMap map = new SnrMap();
  private final double smoothing;
  private final Map<Rate, Counts> pending = new TreeMap<>();
  private long nextUpdateNanos;

  RateAdapter(double smoothing) {
    this.smoothing = smoothing;
  }

  /** Takes the frames sent since the last call, and updates the map once a second. */
  void learn(long nowNanos, double snrDb, Map<Rate, Counts> frames) {
    frames.forEach((rate, counts) -> pending.merge(rate, counts, Counts::plus));
    if (nowNanos >= nextUpdateNanos) {
      nextUpdateNanos = Math.max(nextUpdateNanos + SECOND, nowNanos + SECOND / 2);
      pending.forEach(
          (rate, counts) -> map.update(rate, snrDb, counts.attempts(), counts.acks(), smoothing));
      pending.clear();
    }
  }

  double delivery(Rate rate, double snrDb) {
    return map.delivery(rate, snrDb);
  }

  /** The rates are in the table, slowest first. */
  RatePlan plan(double snrDb, List<Rate> rates) {
    int best = leastG(snrDb, rates);
    List<Rate> fallback = new ArrayList<>();
    int second = leastG(snrDb, rates.subList(0, Math.max(1, best)));
    if (second > 0) {
      fallback.add(rates.get(second));
    }
    List<Rate> adjacent = new ArrayList<>();
    if (best > 0) {
      // Whatever the map believes, the slowest rate gets the last word.
      fallback.add(rates.get(0));
      adjacent.add(rates.get(best - 1));
    }
    if (best < rates.size() - 1) {
      adjacent.add(rates.get(best + 1));
    }
    return new RatePlan(rates.get(best), fallback, adjacent);
  }

  private int leastG(double snrDb, List<Rate> rates) {
    int best = 0;
    double bestMicros = Double.POSITIVE_INFINITY;
    for (int i = 0; i < rates.size(); i++) {
      double micros = FrameTime.paperMicros(rates.get(i), map.delivery(rates.get(i), snrDb));
      if (micros < bestMicros) {
        best = i;
        bestMicros = micros;
      }
    }
    return best;
  }
}
