package org.jolsrd.lab.eval;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.scenario.Scenario.Comparison;
import org.jolsrd.lqe.MapLearner;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.Remedy;

/** The results as tables and plots. */
public final class EvaluationReport {
  private static final int SMOOTHING_SECONDS = 3;

  private final Results results;
  private final List<Scenario> scenarios;
  private final List<Plot> plots = new ArrayList<>();

  public EvaluationReport(Results results, List<Scenario> scenarios) {
    this.results = results;
    this.scenarios = scenarios;
    scenarios.forEach(this::plot);
    Plot analytic =
        plot("analytic", "Section III: overall efficiency", "method", "efficiency, 0 to 2");
    for (String setting : List.of("w100_wd10", "w10_wd100")) {
      analytic.add(
          setting.replace('_', ' '),
          Analytic.METHODS,
          method -> results.mean("III", 1, method, "efficiency_" + setting));
    }
    plots.removeIf(Plot::isEmpty);
  }

  public String text() {
    return Tables.of(results).stream().map(Table::markdown).collect(joining());
  }

  /** By file name. */
  public Map<String, String> svgs() {
    return plots.stream()
        .collect(Collectors.toMap(plot -> plot.name + ".svg", Plot::svg, (first, second) -> first));
  }

  public String html(String command) {
    return """
        <!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
        <title>jolsrd evaluation</title>
        <style>body{font:15px sans-serif;margin:2em auto;max-width:1240px;padding:0 1em}svg{max-width:100%}
        table{border-collapse:collapse}td{border-bottom:1px solid #ddd;padding:.25em .8em}tr:first-child{font-weight:bold}</style>
        <h1>jolsrd evaluation</h1><p>Every figure is simulated: a mean over the seeds, with its 95% confidence interval.
        Plots over time, and the maps, are of the first seed.
        """
        + "<p><code>"
        + Text.html(command)
        + "</code><ul>"
        + scenarios.stream()
            .map(each -> "<li><b>" + Text.html(each.name()) + "</b> " + Text.html(each.title()))
            .collect(joining())
        + "</ul>"
        + Tables.of(results).stream().map(Table::html).collect(joining())
        + "<h2>Plots</h2>"
        + plots.stream().map(Plot::svg).collect(joining());
  }

  private Plot plot(String name, String title, String xLabel, String yLabel) {
    plots.add(new Plot(name, title, xLabel, yLabel));
    return plots.get(plots.size() - 1);
  }

  private void plot(Scenario scenario) {
    String name = scenario.name();
    double load = scenario.loads().get(0);
    boolean routed = scenario.comparisons().contains(Comparison.ROUTES);
    if (scenario.comparisons().contains(Comparison.ESTIMATORS)) {
      Plot map = plot(name + "-map", name + ": the learnt SNR map", "SNR in dB", "delivery ratio");
      results
          .example(name, load, "snr_map")
          .map(outcome -> new MapLearner(outcome.map(), Remedy.KEPT, 0))
          .ifPresent(
              learnt ->
                  RateTable.RATES.forEach(
                      rate ->
                          map.add(
                              rate + " Mb/s",
                              IntStream.rangeClosed(-5, 40).asDoubleStream().toArray(),
                              db -> learnt.delivery(rate, db))));
      Plot errors =
          plot(
              name + "-error",
              name + ": estimation error by rate",
              "rate in Mb/s",
              "mean absolute error");
      EstimationTrial.METHODS.forEach(
          method ->
              errors.add(
                  method,
                  RateTable.RATES.stream().map(Rate::toString).toList(),
                  rate -> results.mean(name, 1, method, Results.ERROR + "_" + rate + "mbps")));
    }
    Plot byLoad =
        plot(
            name + "-load",
            name + ": throughput by load",
            "share of the time with traffic",
            "Mb/s while sending");
    Plot overTime = plot(name + "-time", name + ": throughput over time", "seconds", "Mb/s");
    Plot hops = plot(name + "-hops", name + ": hop count", "seconds", "hops");
    for (String method :
        Tables.names(routed ? Methods.routes(scenario) : Methods.rates(scenario))) {
      byLoad.add(
          method,
          scenario.loads().stream().mapToDouble(each -> each).sorted().toArray(),
          each -> results.mean(name, each, method, Results.THROUGHPUT));
      results
          .example(name, load, method)
          .ifPresent(
              outcome -> {
                addOverTime(overTime, method, outcome.mbpsBySecond());
                addOverTime(hops, method, routed ? outcome.hopsBySecond() : List.of());
              });
    }
    plot(name + "-smoothing", name + ": the paper's algorithm by a_s", "a_s", "Mb/s")
        .add(
            "paper",
            Methods.SMOOTHINGS,
            each -> results.mean(name, load, Methods.smoothed(each).name(), Results.THROUGHPUT));
  }

  private static void addOverTime(Plot plot, String method, List<Double> bySecond) {
    int width = Math.max(SMOOTHING_SECONDS, bySecond.size() / 120);
    plot.add(
        method,
        IntStream.range(0, bySecond.size() / width).mapToDouble(i -> i * width).toArray(),
        start ->
            bySecond.subList((int) start, (int) start + width).stream()
                .mapToDouble(each -> each)
                .average()
                .orElseThrow());
  }
}
