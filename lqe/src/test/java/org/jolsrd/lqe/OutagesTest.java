package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutagesTest {
  private final Outages outages = new Outages();

  private void hear(int beacons) {
    for (int i = 0; i < beacons; i++) {
      outages.onPacket(1, 0);
    }
  }

  private void miss(int beacons) {
    outages.onPacket(beacons + 1, beacons);
  }

  @Test
  void oneFadeIsNotHeldAgainstALinkButTheSecondIs() {
    hear(100);
    miss(7);
    hear(30);
    assertThat(outages.isBursty()).isFalse();
    miss(3);
    assertThat(outages.isBursty()).isTrue();
    assertThat(outages.uptime()).isBetween(0.92, 0.94);
  }

  @Test
  void aLongCalmEndsTheVerdict() {
    for (int i = 0; i < 10; i++) {
      hear(6);
      miss(3);
    }
    hear(33);
    assertThat(outages.isBursty()).isTrue();
    hear(5);
    assertThat(outages.isBursty()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.1, 0.3, 0.6})
  void chanceLossIsSeldomTakenForBursts(double loss) {
    SplittableRandom random = new SplittableRandom(1);
    int verdicts = 0;
    for (int packet = 0; packet < 50_000; packet++) {
      int lost = 0;
      while (random.nextDouble() < loss) {
        lost++;
      }
      miss(lost);
      verdicts += outages.isBursty() ? 1 : 0;
    }
    assertThat(verdicts).isLessThan(500);
  }
}
