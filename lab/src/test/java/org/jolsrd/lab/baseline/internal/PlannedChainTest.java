package org.jolsrd.lab.baseline.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lab.scenario.Scenario.Radio;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.RatePlan;
import org.junit.jupiter.api.Test;

class PlannedChainTest {
  private final HtPhy phy = new HtPhy(new Radio(Rate.named("HT20-MCS7"), 2));
  private final PlannedChain chain = new PlannedChain(phy);

  private static List<Rate> mcs(int... indices) {
    return IntStream.of(indices).mapToObj(index -> Rate.ht(20, index, false)).toList();
  }

  /** The chains of 1,000 transmissions, one each millisecond, by their MCS. */
  private Multiset<List<Integer>> send(int subframes) {
    Multiset<List<Integer>> chains = HashMultiset.create();
    for (long millis = 1; millis <= 1000; millis++) {
      int[] attempts = chain.attempts(millis * MILLISECOND, Airtime.FULL_BYTES);
      chains.add(IntStream.of(attempts).mapToObj(rate -> phy.rates().get(rate).mcs()).toList());
      chain.onBlockAck(millis * MILLISECOND, attempts, 1, subframes, subframes);
    }
    return chains;
  }

  @Test
  void eachAdjacentRateTakesTheFirstAttemptOfOneFrameInSoMany() {
    chain.follow(new RatePlan(Rate.ht(20, 5, false), 2, mcs(3), mcs(4, 6), 100));
    Multiset<List<Integer>> chains = send(1);
    assertThat(chains.count(List.of(4, 5, 3, 3))).isBetween(9, 10);
    assertThat(chains.count(List.of(6, 5, 3, 3))).isBetween(9, 10);
    assertThat(chains.count(List.of(5, 5, 3, 3))).isEqualTo(981);
  }

  @Test
  void aChainFitsFourSlotsHasNoLegacyRateAndSamplesFiftyTimesASecond() {
    List<Rate> fallback =
        Stream.concat(mcs(4, 3, 2, 1).stream(), Stream.of(Rate.ofMbps(6))).toList();
    chain.follow(new RatePlan(Rate.ht(20, 5, false), 2, fallback, mcs(6), 20));
    Multiset<List<Integer>> chains = send(32);
    assertThat(chains.count(List.of(6, 4, 4, 3, 3, 1, 1))).isEqualTo(50);
    assertThat(chains.count(List.of(5, 5, 4, 4, 3, 3, 1, 1))).isEqualTo(950);
  }
}
