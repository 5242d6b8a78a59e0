package org.jolsrd.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jolsrd.daemon.util.Text;

/** The figures of all runs. Any thread may add one. */
final class Scores {
  private final Map<String, Map<Contender, List<Double>>> rows = new LinkedHashMap<>();

  synchronized void add(String measure, Contender contender, double value) {
    rows.computeIfAbsent(measure, unused -> new EnumMap<>(Contender.class))
        .computeIfAbsent(contender, unused -> new ArrayList<>())
        .add(value);
    System.err.println(Text.lower(contender) + ": " + measure + ": " + Text.fixed(value, 2));
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  /** Each cell is the median, with the range where there were several runs. */
  synchronized String table() {
    StringBuilder out =
        new StringBuilder(
            "| | jolsrd | olsrd | Tuned olsrd | babeld | Ratio to olsrd | To tuned |\n|---|---|---|---|---|---|---|\n");
    rows.forEach(
        (measure, cells) -> {
          out.append(
                  Stream.of(Contender.values())
                      .map(each -> cell(cells.getOrDefault(each, List.of())))
                      .collect(joining(" | ", "| " + measure + " | ", " | ")))
              .append(
                  ratio(cells, Contender.OLSRD)
                      + " | "
                      + ratio(cells, Contender.OLSRD_TUNED)
                      + " |\n");
        });
    return out.toString();
  }

  private static String ratio(Map<Contender, List<Double>> cells, Contender rival) {
    double theirs = median(cells.getOrDefault(rival, List.of(0.0)));
    if (theirs == 0) {
      return "";
    }
    double ratio = median(requireNonNull(cells.get(Contender.JOLSRD))) / theirs;
    return Text.fixed(ratio, ratio > 0 && ratio < 0.01 ? 3 : 2);
  }

  private static String cell(List<Double> values) {
    if (values.isEmpty()) {
      return "";
    }
    int decimals = median(values) >= 100 ? 0 : median(values) >= 1 ? 1 : 2;
    return Text.fixed(median(values), decimals)
        + (values.size() == 1
            ? ""
            : " ("
                + Text.fixed(Collections.min(values), decimals)
                + " to "
                + Text.fixed(Collections.max(values), decimals)
                + ")");
  }
}
