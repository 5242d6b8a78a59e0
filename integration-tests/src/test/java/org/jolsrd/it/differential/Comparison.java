package org.jolsrd.it.differential;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jolsrd.it.differential.Observer.Pair;

/**
 * Says what "noticeably longer" is. A pair is worse off in one of our runs than in an all-stock run
 * if, in one episode, it is unreachable for longer by more than a margin.
 *
 * @param stock the episodes of each all-stock run
 * @param ours likewise, with jolsrd on the plan's nodes
 */
record Comparison(double marginSeconds, List<List<Episode>> stock, List<List<Episode>> ours) {
  private static final int PAIRS_SHOWN = 3;

  record Finding(int episode, Pair pair) {}

  static Comparison of(Plan plan) {
    return new Comparison(marginSeconds(plan), new ArrayList<>(), new ArrayList<>());
  }

  /** olsrd sends what it has to say with its next HELLO, and calculates routes once a second. */
  static double marginSeconds(Plan plan) {
    return 2
        + plan.nodes().stream().mapToInt(node -> node.timers().helloSeconds).max().orElseThrow();
  }

  /** Every pair that had an outage in one of our runs, once for each such episode. */
  List<Finding> findings() {
    Set<Finding> findings = new LinkedHashSet<>();
    for (List<Episode> run : ours) {
      for (int index = 0; index < run.size(); index++) {
        for (Pair pair : run.get(index).pairs()) {
          findings.add(new Finding(index, pair));
        }
      }
    }
    return List.copyOf(findings);
  }

  /** For each of our runs, the number of all-stock runs than which it is not worse. */
  List<Integer> stockRunsAsBad(Finding finding) {
    Pair pair = finding.pair;
    List<Episode> theirs = stock.stream().map(run -> run.get(finding.episode)).toList();
    double[] plain = theirs.stream().mapToDouble(each -> each.seconds(pair)).toArray();
    double[] ifExposed = secondsIfExposed(theirs, pair);
    return ours.stream()
        .map(run -> run.get(finding.episode))
        .map(
            our ->
                countFrom(
                    our.seconds(pair) - marginSeconds,
                    our.exposed.contains(pair) ? ifExposed : plain))
        .toList();
  }

  private static int countFrom(double leastSeconds, double[] seconds) {
    return (int) DoubleStream.of(seconds).filter(each -> each >= leastSeconds).count();
  }

  /**
   * Among equal paths, the choice decides whether an event hits a pair at all, and neither choice
   * is a fault. So a stock run that was spared counts as the worst that was hit. If none was, it
   * counts as the length of the event, or as its own worst pair.
   */
  private static double[] secondsIfExposed(List<Episode> episodes, Pair pair) {
    OptionalDouble worstHit =
        episodes.stream()
            .filter(each -> each.exposed.contains(pair))
            .mapToDouble(each -> each.seconds(pair))
            .max();
    return episodes.stream()
        .mapToDouble(
            each ->
                each.exposed.contains(pair)
                    ? each.seconds(pair)
                    : Math.max(
                        each.seconds(pair),
                        worstHit.orElseGet(
                            () -> Math.max(each.eventSeconds, each.longestSeconds()))))
        .toArray();
  }

  /** The outages of the pairs that fared worst. */
  String describe(List<Finding> findings) {
    ToDoubleFunction<Finding> seconds =
        finding ->
            ours.stream().mapToDouble(run -> run.get(finding.episode).seconds(finding.pair)).sum();
    return findings.stream()
        .sorted(Comparator.comparingDouble(seconds).reversed())
        .limit(PAIRS_SHOWN)
        .map(this::describe)
        .collect(joining("", "Pairs that are worse off: " + findings.size() + "\n", ""));
  }

  private String describe(Finding finding) {
    StringBuilder text =
        new StringBuilder(
            "%s, %s:%n"
                .formatted(
                    finding.episode == 0 ? "at the start" : "in event " + finding.episode,
                    finding.pair));
    describe("all stock", stock, finding, text);
    describe("ours", ours, finding, text);
    return text.toString();
  }

  private static void describe(
      String kind, List<List<Episode>> runs, Finding finding, StringBuilder text) {
    for (List<Episode> run : runs) {
      Episode episode = run.get(finding.episode);
      text.append(
          "  %-9s %5.1f s %s%n"
              .formatted(kind, episode.seconds(finding.pair), episode.outages(finding.pair)));
    }
  }
}
