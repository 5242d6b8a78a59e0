package org.jolsrd.it.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jolsrd.it.differential.Comparison.Finding;
import org.jolsrd.it.differential.Observer.Pair;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final Pair PAIR = new Pair(1, "0.0.0.0/0");

  /** A run for each figure, in which an event of 10 s costs the pair so many seconds. */
  private static List<List<Episode>> runs(boolean exposed, double... seconds) {
    return DoubleStream.of(seconds)
        .mapToObj(
            each -> {
              Episode episode = new Episode(exposed ? Set.of(PAIR) : Set.of(), 10);
              episode.add(PAIR, new Episode.Outage(0, each / 2, "no route at n1"));
              episode.add(PAIR, new Episode.Outage(20, 20 + each / 2, "no route at n1"));
              return List.of(episode);
            })
        .toList();
  }

  private static List<Integer> asBad(List<List<Episode>> stock, List<List<Episode>> ours) {
    return new Comparison(4, stock, ours).stockRunsAsBad(new Finding(0, PAIR));
  }

  @Test
  void aRunIsWorseThanAStockRunOnlyPastTheMargin() {
    assertThat(asBad(runs(true, 0, 6, 2), runs(true, 11, 10, 6, 0))).containsExactly(0, 1, 2, 3);
  }

  @Test
  void anUnluckyPathExcusesTheLengthOfTheEventAndNoMore() {
    assertThat(asBad(runs(false, 0), runs(true, 14, 15))).containsExactly(1, 0);
    assertThat(asBad(runs(false, 0), runs(false, 14))).containsExactly(0);
  }

  @Test
  void aPathThatStockTakesRarelyIsJudgedByTheRunsThatTookIt() {
    List<List<Episode>> stock = new ArrayList<>(runs(false, 0, 0));
    stock.addAll(runs(true, 6));
    assertThat(asBad(stock, runs(true, 10, 11))).containsExactly(3, 0);
  }
}
