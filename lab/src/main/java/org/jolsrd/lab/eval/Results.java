package org.jolsrd.lab.eval;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.lab.sim.Simulation;

/** What the runs measured, by seed. */
public final class Results {
  static final String THROUGHPUT = "throughput_mbps";
  static final String ERROR = "estimation_error";

  /** Student's t at 97.5%, by degrees of freedom. */
  private static final double[] STUDENT = {
    0, 12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262
  };

  /** What a figure is of. */
  record Figure(String scenario, double load, String method, String metric) {}

  /** A figure's mean over the seeds, and half of its 95% confidence interval. */
  record Row(Figure key, double mean, double ci95) {}

  private final Map<Figure, SortedMap<Long, Double>> values = new LinkedHashMap<>();
  private final Map<Figure, Simulation.Outcome> examples = new HashMap<>();

  /** Call in the order in which rows are to appear. */
  void add(Figure key, long seed, double value) {
    values.computeIfAbsent(key, unused -> new TreeMap<>()).put(seed, value);
  }

  /** Keeps the first run of its kind, for the plots over time. */
  void addExample(Figure key, Simulation.Outcome outcome) {
    examples.putIfAbsent(key, outcome);
  }

  Optional<Simulation.Outcome> example(String scenario, double load, String method) {
    return Optional.ofNullable(examples.get(new Figure(scenario, load, method, THROUGHPUT)));
  }

  List<Row> rows() {
    return values.entrySet().stream()
        .map(entry -> row(entry.getKey(), entry.getValue().values()))
        .toList();
  }

  /** NaN if it was not measured. */
  double mean(String scenario, double load, String method, String metric) {
    Figure key = new Figure(scenario, load, method, metric);
    return row(key, values.getOrDefault(key, new TreeMap<>()).values()).mean;
  }

  private static Row row(Figure key, Collection<Double> samples) {
    int n = samples.size();
    double mean = samples.stream().mapToDouble(each -> each).average().orElse(Double.NaN);
    double squares = samples.stream().mapToDouble(each -> (each - mean) * (each - mean)).sum();
    return new Row(
        key,
        mean,
        n < 2
            ? 0
            : (n <= STUDENT.length ? STUDENT[n - 1] : 1.96 + 2.6 / (n - 1))
                * Math.sqrt(squares / (n - 1) / n));
  }

  public String json() {
    Json json = new Json(true);
    return json.objects(
            rows(),
            row ->
                json.put("scenario", row.key.scenario)
                    .put("load", row.key.load)
                    .put("method", row.key.method)
                    .put("metric", row.key.metric)
                    .put("mean", row.mean, 4)
                    .put("ci95", row.ci95, 4))
        .toString();
  }
}
