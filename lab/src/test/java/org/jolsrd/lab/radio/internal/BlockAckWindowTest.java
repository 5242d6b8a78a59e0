package org.jolsrd.lab.radio.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockAckWindowTest {
  private final BlockAckWindow window = new BlockAckWindow();

  @Test
  void aLostSubframeHoldsTheWindowUntilItArrives() {
    assertThat(window.transmit(64, place -> place != 10)).isEqualTo(63);
    window.advance();
    assertThat(window.length(64)).as("the lost one, and ten new ones").isEqualTo(11);
    window.transmit(1, place -> true);
    window.advance();
    assertThat(window.length(64)).isEqualTo(64);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 0.5, 0.95, 1})
  void itAgreesWithAListOfSequenceNumbers(double loss) {
    RandomGenerator random = new SplittableRandom(1);
    TreeMap<Integer, Integer> attemptsOfOwed = new TreeMap<>();
    int next = 0;
    for (int exchange = 0; exchange < 1000; exchange++) {
      while (attemptsOfOwed.isEmpty() || next < attemptsOfOwed.firstKey() + 64) {
        attemptsOfOwed.put(next++, 0);
      }
      int limit = random.nextInt(1, 65);
      List<Integer> sent = attemptsOfOwed.keySet().stream().limit(limit).toList();
      assertThat(window.length(limit)).isEqualTo(sent.size());
      window.transmit(
          sent.size(),
          place -> {
            boolean arrives = random.nextDouble() >= loss;
            attemptsOfOwed.computeIfPresent(sent.get(place), (seqno, n) -> arrives ? null : n + 1);
            return arrives;
          });
      window.advance();
      int owed = attemptsOfOwed.size();
      attemptsOfOwed.values().removeIf(attempts -> attempts >= 30);
      assertThat(window.dropped()).isEqualTo(owed - attemptsOfOwed.size());
    }
  }
}
