package org.jolsrd.it.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.jolsrd.it.differential.Observer.Pair;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rule's power and its false alarms, on outages that are drawn and not played. */
class RuleTest {
  private static final Pair PAIR = new Pair(1, "0.0.0.0/0");
  private static final double MARGIN_SECONDS = 4;
  private static final int EVENTS = 3;

  /** Draws the seconds for which the pair is out in one episode of one run. */
  private interface Outages extends ToDoubleFunction<RandomGenerator> {
    default Outages plus(double seconds, double share) {
      return random -> applyAsDouble(random) + (random.nextDouble() < share ? seconds : 0);
    }
  }

  private static final Outages STEADY = random -> random.nextDouble(2, 5);

  private record Tally(double failedShare, double ourRunsPerSeed) {}

  /** Our runs are like stock's, except in the second event. */
  private static Tally play(int seeds, Outages stock, Outages oursInSecondEvent) throws Exception {
    RandomGenerator random = new SplittableRandom(1);
    double failed = 0;
    double played = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Comparison runs = new Comparison(MARGIN_SECONDS, new ArrayList<>(), new ArrayList<>());
      Rule.Player player =
          (ourRuns, stockRuns, events) -> {
            while (runs.ours().size() < ourRuns) {
              runs.ours().add(run(random, events, stock, oursInSecondEvent));
            }
            while (runs.stock().size() < stockRuns) {
              runs.stock().add(run(random, events, stock, stock));
            }
          };
      failed += Rule.judge(runs, EVENTS, player).fails() ? 1 : 0;
      played += runs.ours().size();
    }
    return new Tally(failed / seeds, played / seeds);
  }

  private static List<Episode> run(
      RandomGenerator random, int events, Outages usual, Outages inSecondEvent) {
    List<Episode> episodes = new ArrayList<>();
    for (int index = 0; index <= events; index++) {
      Episode episode = new Episode(Set.of(), 0);
      double seconds = (index == 2 ? inSecondEvent : usual).applyAsDouble(random);
      episode.add(PAIR, new Episode.Outage(0, seconds, "no route at n1"));
      episodes.add(episode);
    }
    return episodes;
  }

  @Test
  void theChanceIsThatOfDealingTheBadRunsAtRandom() {
    // The one bad run of seven is among our four.
    assertThat(Rule.chance(List.of(3, 0, 3, 3), 3)).isCloseTo(4.0 / 7, within(1e-9));
    // Fisher's tea tasting: three of four, and one of the other four.
    assertThat(Rule.chance(List.of(1, 1, 4, 1), 4)).isCloseTo(17.0 / 70, within(1e-9));
    assertThat(Rule.chance(List.of(3, 3), 3)).isEqualTo(1);
  }

  @Test
  void aFaultThatStrikesEveryRunFailsInTheSecondRound() throws Exception {
    assertThat(play(100, STEADY, STEADY.plus(10, 1))).isEqualTo(new Tally(1, 10));
  }

  @Test
  void aFaultThatStrikesHalfOfTheRunsFailsNineSeedsInTen() throws Exception {
    assertThat(play(2000, STEADY, STEADY.plus(10, 0.5)).failedShare).isGreaterThan(0.88);
  }

  @Test
  void luckInBothDaemonsDoesNotHideALongerFault() throws Exception {
    Outages lucky = STEADY.plus(30, 0.5);
    assertThat(play(2000, lucky, lucky.plus(60, 0.5)).failedShare).isGreaterThan(0.88);
  }

  @Test
  void stocksRareBadRunDoesNotExcuseTheSameInEveryRunOfOurs() throws Exception {
    assertThat(play(500, STEADY.plus(30, 0.1), STEADY.plus(30, 1)).failedShare).isGreaterThan(0.98);
  }

  /** Each of the four episodes has luck of its own, which few real meshes have even in one. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5})
  void luckAloneFailsUnderOneSeedInAThousand(double unluckyShare) throws Exception {
    Outages lucky = STEADY.plus(30, unluckyShare);
    assertThat(play(10_000, lucky, lucky).failedShare).isLessThan(0.001);
  }

  /** As on lossy links, where a long outage is never ruled out. */
  @Test
  void aLongTailFailsUnderOneSeedInAThousand() throws Exception {
    Outages tailed = random -> 15 * random.nextExponential();
    assertThat(play(10_000, tailed, tailed).failedShare).isLessThan(0.001);
  }

  @Test
  void aSteadyMeshTakesOneRound() throws Exception {
    assertThat(play(100, STEADY, STEADY)).isEqualTo(new Tally(0, 4));
  }
}
