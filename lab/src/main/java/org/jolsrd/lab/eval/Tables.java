package org.jolsrd.lab.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.eval.Results.Figure;
import org.jolsrd.lab.eval.Results.Row;
import org.jolsrd.lab.sim.Method;

/** Sums the results up, and sets them beside the paper's claims. */
final class Tables {
  private final Results results;

  private Tables(Results results) {
    this.results = results;
  }

  static List<Table> of(Results results) {
    Tables tables = new Tables(results);
    List<String> htRoutes = names(Methods.htRoutes(54));
    return Stream.of(
            tables.claims(),
            tables.pivot(
                "Rates: Mb/s while sending",
                Results.THROUGHPUT,
                "minstrel",
                names(Methods.RATES),
                2),
            tables.pivot(
                "802.11n/ac rates: Mb/s while sending",
                Results.THROUGHPUT,
                "minstrel_ht",
                names(Methods.HT_RATES),
                1),
            tables.shares(),
            tables.pivot("Routes: Mb/s", Results.THROUGHPUT, "ett", names(Methods.ROUTES), 2),
            tables.pivot("Routes: mean hops", "hops", "ett", names(Methods.ROUTES), 2),
            tables.pivot(
                "Routes: seconds in a loop", "loop_seconds", "ett", names(Methods.ROUTES), 2),
            tables.pivot("802.11n/ac routes: Mb/s", Results.THROUGHPUT, "observing", htRoutes, 1),
            tables.pivot("802.11n/ac routes: mean hops", "hops", "observing", htRoutes, 2),
            tables.pivot(
                "802.11n/ac routes: seconds in a loop", "loop_seconds", "observing", htRoutes, 2),
            tables.pivot(
                "Estimation error, mean of all rates",
                Results.ERROR,
                "beacon",
                EstimationTrial.METHODS,
                3),
            transposed(
                tables.pivot(
                    "Remedies: Mb/s",
                    Results.THROUGHPUT,
                    "without_any",
                    names(Methods.remedies()),
                    2)),
            tables.pivot(
                "Switches between 802.11b and g rates per minute",
                "b_g_switches_per_minute",
                "without_any",
                List.of("snr_map", "with_hysteresis", "paper"),
                1),
            tables.pivot(
                "Mb/s with 40% small frames",
                "mixed_" + Results.THROUGHPUT, "oracle", List.of("oracle", "oracle_one_size"), 2))
        .filter(table -> table.rows().size() > 1 && table.rows().get(0).size() > 1)
        .toList();
  }

  static List<String> names(List<Method> methods) {
    return methods.stream().map(Method::name).toList();
  }

  /** A row for each scenario and load in which one telling method ran. */
  private Table pivot(
      String title, String metric, String telling, List<String> methods, int decimals) {
    Map<Figure, Row> all = results.rows().stream().collect(Collectors.toMap(Row::key, row -> row));
    List<List<String>> rows =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of("Scenario, load"), methods.stream()).toList()));
    for (Row row : results.rows()) {
      Figure key = row.key();
      if (key.metric().equals(metric) && key.method().equals(telling)) {
        rows.add(
            Stream.concat(
                    Stream.of(label(key)),
                    methods.stream()
                        .map(
                            method ->
                                all.get(new Figure(key.scenario(), key.load(), method, metric)))
                        .map(
                            cell ->
                                cell == null
                                    ? ""
                                    : Text.fixed(cell.mean(), decimals)
                                        + " \u00b1 "
                                        + Text.fixed(cell.ci95(), decimals)))
                .toList());
      }
    }
    return new Table(title, rows);
  }

  private static String label(Figure key) {
    return key.scenario() + ", " + Math.round(100 * key.load()) + "%";
  }

  private Table shares() {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Scenario, load", "Of the oracle", "Of Minstrel")));
    for (Row row : results.rows()) {
      Figure key = row.key();
      if (key.metric().equals(Results.THROUGHPUT) && key.method().startsWith("minstrel")) {
        double ours = mbps(key.scenario(), key.load(), "snr_map");
        rows.add(
            List.of(
                label(key),
                percent(ours / mbps(key.scenario(), key.load(), "oracle")),
                percent(ours / row.mean())));
      }
    }
    return new Table("Rates: the throughput of snr_map as a share", rows);
  }

  private static String percent(double share) {
    return Double.isFinite(share) ? Text.fixed(100 * share, 1) + "%" : "";
  }

  private static Table transposed(Table table) {
    return new Table(
        table.title(),
        IntStream.range(0, table.rows().get(0).size())
            .mapToObj(column -> table.rows().stream().map(row -> row.get(column)).toList())
            .toList());
  }

  private Table claims() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("Claim", "Paper", "Its algorithm here", "jolsrd's default")));
    for (String scenario : List.of("T1", "T2", "T7")) {
      claim(
          rows,
          "Estimation error below beacons', " + scenario,
          "up to 50%",
          "%.0f%%",
          method ->
              100
                  - 100
                      * results.mean(scenario, 1, method, Results.ERROR)
                      / results.mean(scenario, 1, "beacon", Results.ERROR));
    }
    claim(
        rows,
        "Times SampleRate, walking at 20% load",
        "nearly 2",
        "%.2f",
        method -> mbps("T1", 0.2, method) / mbps("T1", 0.2, "samplerate"));
    claim(
        rows,
        "Mb/s above SampleRate, stationary",
        "0.5",
        "%+.2f",
        method -> mbps("T2", 1, method) - mbps("T2", 1, "samplerate"));
    for (double load : new double[] {1, 0.2}) {
      for (String rival : List.of("samplerate", Methods.FROZEN.name())) {
        claim(
            rows,
            "New building, "
                + Math.round(100 * load)
                + "% load, over "
                + (rival.equals("samplerate") ? "SampleRate" : "a frozen map"),
            load == 1 ? "+23%" : "+33%",
            "%+.0f%%",
            method -> 100 * mbps("T6", load, method) / mbps("T6", load, rival) - 100);
      }
    }
    claim(
        rows,
        "Best a_s",
        "0.1",
        "%.2f",
        method ->
            !method.equals("paper") || Double.isNaN(mbps("T1", 1, Methods.FROZEN.name()))
                ? Double.NaN
                : Double.parseDouble(
                    Collections.max(
                        Methods.SMOOTHINGS,
                        Comparator.comparingDouble(
                            each -> mbps("T1", 1, Methods.smoothed(each).name())))));
    for (String scenario : List.of("R1", "R2", "R3")) {
      claim(
          rows,
          "Times ETT, " + scenario,
          "above 1",
          "%.2f",
          method -> mbps(scenario, 1, method) / mbps(scenario, 1, "ett"));
    }
    return new Table("The paper's claims", rows);
  }

  private static void claim(
      List<List<String>> rows,
      String what,
      String paper,
      String format,
      ToDoubleFunction<String> figure) {
    List<String> cells =
        Stream.of("paper", "snr_map")
            .mapToDouble(figure)
            .mapToObj(
                value -> Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "")
            .toList();
    if (!cells.get(0).isEmpty()) {
      rows.add(List.of(what, paper, cells.get(0), cells.get(1)));
    }
  }

  private double mbps(String scenario, double load, String method) {
    return results.mean(scenario, load, method, Results.THROUGHPUT);
  }
}
