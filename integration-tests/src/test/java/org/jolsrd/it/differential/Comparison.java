package org.jolsrd.it.differential;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jolsrd.it.differential.Observer.Pair;

/**
 * Says what "noticeably longer" is. A pair is worse off in a mixed run if, in one episode, it is
 * unreachable for longer than in every all-stock run by more than a margin. The mesh fails if that
 * happens to the same pair and episode in most mixed runs.
 *
 * @param stock the episodes of each all-stock run
 */
record Comparison(double marginSeconds, List<List<Episode>> stock, List<List<Episode>> mixed) {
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

  /** What most mixed runs agree on. */
  List<Finding> findings() {
    List<Finding> all = mixed.stream().flatMap(run -> findings(run).stream()).toList();
    return all.stream()
        .distinct()
        .filter(finding -> 2 * all.stream().filter(finding::equals).count() > mixed.size())
        .toList();
  }

  List<Finding> findings(List<Episode> run) {
    List<Finding> findings = new ArrayList<>();
    for (int index = 0; index < run.size(); index++) {
      Episode episode = run.get(index);
      for (Pair pair : episode.pairs()) {
        if (episode.seconds(pair)
            > stockSeconds(index, pair, episode.exposed.contains(pair)) + marginSeconds) {
          findings.add(new Finding(index, pair));
        }
      }
    }
    return findings;
  }

  /**
   * Among equal paths, the choice decides whether an event hits a pair at all. A pair that it hit
   * only in the mixed run may be out for as long as the event lasts, or as stock's worst pair is.
   */
  private double stockSeconds(int index, Pair pair, boolean exposed) {
    List<Episode> episodes = stock.stream().map(run -> run.get(index)).toList();
    boolean unlucky = exposed && episodes.stream().noneMatch(each -> each.exposed.contains(pair));
    return episodes.stream()
        .mapToDouble(
            each ->
                unlucky ? Math.max(each.eventSeconds, each.longestSeconds()) : each.seconds(pair))
        .max()
        .orElseThrow();
  }

  /** The outages of the pairs that fared worst. */
  String describe(List<Finding> findings) {
    ToDoubleFunction<Finding> seconds =
        finding ->
            mixed.stream().mapToDouble(run -> run.get(finding.episode).seconds(finding.pair)).sum();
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
    describe("mixed", mixed, finding, text);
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
