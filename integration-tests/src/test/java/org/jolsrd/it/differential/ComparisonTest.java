package org.jolsrd.it.differential;

import static org.assertj.core.api.Assertions.assertThat;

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

  private static List<Finding> findings(List<List<Episode>> stock, List<List<Episode>> mixed) {
    return new Comparison(4, stock, mixed).findings();
  }

  @Test
  void mostMixedRunsMustExceedTheWorstStockRunAndTheMargin() {
    assertThat(findings(runs(true, 0, 6, 2), runs(true, 11, 0, 11)))
        .containsExactly(new Finding(0, PAIR));
    assertThat(findings(runs(true, 0, 6, 2), runs(true, 10, 10, 10))).isEmpty();
    assertThat(findings(runs(true, 0, 6, 2), runs(true, 30, 0, 0))).isEmpty();
  }

  @Test
  void anUnluckyPathExcusesTheLengthOfTheEventAndNoMore() {
    assertThat(findings(runs(false, 0), runs(true, 14))).isEmpty();
    assertThat(findings(runs(false, 0), runs(true, 15))).hasSize(1);
    assertThat(findings(runs(false, 0), runs(false, 14))).hasSize(1);
  }
}
