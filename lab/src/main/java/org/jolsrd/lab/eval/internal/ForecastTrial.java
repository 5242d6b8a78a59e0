package org.jolsrd.lab.eval.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.math.StatsAccumulator;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.MapLearner;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.sensing.SnrTracker;

/** Has each estimator forecast the share of a link's frames that arrive in the next second. */
public final class ForecastTrial {
  private static final Rate RATE = Rate.ofMbps(1);
  private static final int REPORTS_PER_SECOND = 5;
  private static final int WINDOW_SECONDS = 10;
  private static final double SMOOTHING = 0.1;

  private final SnrTracker snr = new SnrTracker();
  private final MapLearner adaptive = new MapLearner(new SnrMap(), Remedy.KEPT, SMOOTHING);
  private final MapLearner paper = new MapLearner(new SnrMap(), Set.of(), SMOOTHING);
  private final SnrMap untaught = new SnrMap();
  private final Collection<OptionalInt> beacons = EvictingQueue.create(WINDOW_SECONDS);
  private final Collection<OptionalInt> window =
      EvictingQueue.create(WINDOW_SECONDS * Trace.FRAMES_PER_SECOND);
  private List<OptionalInt> lastSecond = List.of();
  private long nanos;

  private ForecastTrial() {}

  /** By estimator, the mean absolute error over every second but each link's first. */
  public static Map<String, Double> errors(List<Trace> traces) {
    Map<String, StatsAccumulator> errors = new LinkedHashMap<>();
    for (Trace trace : traces) {
      ForecastTrial trial = new ForecastTrial();
      for (List<OptionalInt> second : trace.seconds()) {
        if (trial.nanos > 0) {
          trial
              .forecasts()
              .forEach(
                  (method, forecast) ->
                      errors
                          .computeIfAbsent(method, unused -> new StatsAccumulator())
                          .add(Math.abs(forecast - counts(second).delivery())));
        }
        trial.learn(second);
      }
    }
    return ImmutableMap.copyOf(Maps.transformValues(errors, StatsAccumulator::mean));
  }

  private Map<String, Double> forecasts() {
    return ImmutableMap.of(
        "snr_map", adaptive.delivery(RATE, snr.filteredDb()),
        "paper", paper.delivery(RATE, snr.snrDb()),
        "untaught", untaught.delivery(RATE, snr.snrDb()),
        "beacon", counts(beacons).delivery(),
        "data", counts(lastSecond).delivery(),
        "data_10s", counts(window).delivery());
  }

  private void learn(List<OptionalInt> second) {
    for (List<OptionalInt> frames : Lists.partition(second, second.size() / REPORTS_PER_SECOND)) {
      // A report carries the signal of the latest frame that arrived.
      Lists.reverse(frames).stream()
          .flatMapToInt(OptionalInt::stream)
          .findFirst()
          .ifPresent(db -> snr.onReading(SnrTracker.FLOOR_DBM + db, SnrTracker.FLOOR_DBM));
      nanos += SECOND / REPORTS_PER_SECOND;
      adaptive.learn(nanos, snr.filteredDb(), Map.of(RATE, counts(frames)), false);
      paper.learn(nanos, snr.snrDb(), Map.of(RATE, counts(frames)), false);
    }
    beacons.add(second.get(0));
    window.addAll(second);
    lastSecond = second;
  }

  private static Counts counts(Collection<OptionalInt> frames) {
    return new Counts(frames.size(), frames.stream().filter(OptionalInt::isPresent).count());
  }
}
