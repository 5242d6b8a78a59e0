package org.jolsrd.sensing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SnrTrackerTest {
  private final SnrTracker snr = new SnrTracker();
  private final Random random = new Random(1);

  private void read(int snrDb) {
    snr.onReading(snrDb - 95 + (int) Math.round(random.nextGaussian()), -95);
  }

  @Test
  void theNoiseOfAStillLinkIsAveragedOutAndYetAStepIsFollowedWithinASecond() {
    double squares = 0;
    for (int i = 0; i < 1000; i++) {
      read(30);
      squares += Math.pow(snr.filteredDb() - 30, 2);
    }
    assertThat(Math.sqrt(squares / 1000)).isLessThan(0.35);
    for (int i = 0; i < 4; i++) {
      read(15);
    }
    assertThat(snr.filteredDb()).isCloseTo(15, within(2.0));
  }
}
