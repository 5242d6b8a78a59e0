package org.jolsrd.it.differential;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.jolsrd.it.differential.Comparison.Finding;

/**
 * Tells a fault from luck. Whether a stock node's first HNA gets past its stock neighbours is
 * chance, and decides half a minute, so no single run proves anything. And a fault need not strike
 * every run. So a plan is played in rounds, for as long as luck is a doubtful reason why so many of
 * a pair's longest outages are in our runs.
 */
final class Rule {
  /** Plays the plan until the comparison has so many runs of each kind. */
  interface Player {
    void playUpTo(int ourRuns, int stockRuns, int events)
        throws ExecutionException, InterruptedException;
  }

  /**
   * @param findings those that fail the plan, or else the last that were doubted
   */
  record Verdict(boolean fails, List<Finding> findings) {}

  /** The runs so far, and the chance above which a finding is put down to luck. */
  private record Round(int ourRuns, int stockRuns, double luck) {}

  /** A finding with no more chance than this is a fault. A hundred seeds have many pairs. */
  private static final double FAULT = 2e-4;

  /**
   * A fault that strikes half of the runs misses the first four only one time in 16. Stock runs are
   * the cheaper kind, so there are more of them in the end.
   */
  private static final List<Round> ROUNDS =
      List.of(
          new Round(4, 3, 0.6),
          new Round(10, 14, 0.2),
          new Round(16, 28, 0.02),
          new Round(24, 42, FAULT));

  private Rule() {}

  static Verdict judge(Comparison comparison, int events, Player player)
      throws ExecutionException, InterruptedException {
    List<Finding> doubted = List.of();
    for (Round round : ROUNDS) {
      boolean isFirst = doubted.isEmpty();
      player.playUpTo(round.ourRuns, round.stockRuns, isFirst ? events : lastEpisode(doubted));
      List<Finding> left = upTo(round.luck, isFirst ? comparison.findings() : doubted, comparison);
      List<Finding> faults = upTo(FAULT, left, comparison);
      if (!faults.isEmpty()) {
        return new Verdict(true, faults);
      }
      if (left.isEmpty()) {
        break;
      }
      doubted = left;
    }
    return new Verdict(false, doubted);
  }

  private static int lastEpisode(List<Finding> findings) {
    return findings.stream().mapToInt(Finding::episode).max().orElseThrow();
  }

  private static List<Finding> upTo(double chance, List<Finding> findings, Comparison comparison) {
    return findings.stream()
        .filter(
            each -> chance(comparison.stockRunsAsBad(each), comparison.stock().size()) <= chance)
        .toList();
  }

  /**
   * The chance of so lopsided a result if both daemons were alike, for whichever length of outage
   * makes it least.
   *
   * @param stockRunsAsBad for each of our runs, the number of stock runs that were about as bad
   */
  static double chance(List<Integer> stockRunsAsBad, int stockRuns) {
    List<Integer> worstFirst = stockRunsAsBad.stream().sorted().toList();
    return IntStream.range(0, worstFirst.size())
        .mapToDouble(i -> fisher(i + 1, worstFirst.size(), worstFirst.get(i), stockRuns))
        .min()
        .orElseThrow();
  }

  /** Fisher's exact test: the chance that, of all the bad runs, at least so many are ours. */
  private static double fisher(int ourBad, int ourRuns, int stockBad, int stockRuns) {
    int bad = ourBad + stockBad;
    double ways = 0;
    for (int ours = ourBad; ours <= Math.min(bad, ourRuns); ours++) {
      ways += choose(ourRuns, ours) * choose(stockRuns, bad - ours);
    }
    return ways / choose(ourRuns + stockRuns, bad);
  }

  private static double choose(int n, int k) {
    double ways = 1;
    for (int i = 1; i <= Math.min(k, n - k); i++) {
      ways = ways * (n - i + 1) / i;
    }
    return ways;
  }
}
