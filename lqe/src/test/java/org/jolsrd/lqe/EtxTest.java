package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import org.jolsrd.olsr.LinkEstimator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EtxTest {
  /** One HELLO every 2 s, each {@code step} packet numbers after the last. */
  private static int after(LinkEstimator estimator, int seconds, int step) {
    for (int second = 0; second < seconds; second += 2) {
      estimator.onHello(second * SECOND, 2 * SECOND);
      estimator.onPacket(second * SECOND, 100 + step * second / 2);
    }
    return estimator.quality(seconds * SECOND);
  }

  @ParameterizedTest
  @CsvSource({"2,1,1.0,15", "10,1,1.0,63", "34,1,1.0,255", "60,1,0.5,127"})
  void etxFfWarmsUpLikeOlsrdButChargesNoFirstPacket(
      int seconds, int step, double multiplier, int quality) {
    assertThat(after(new EtxFf(0, () -> multiplier), seconds, step)).isEqualTo(quality);
  }

  @Test
  void etxFfRatesASenderThatStepsByTwoAtAHalf() {
    assertThat(after(new EtxFf(0, () -> 1), 90, 2)).isBetween(116, 139);
  }

  @Test
  void etxFfFadesWithMissedHellos() {
    EtxFf estimator = new EtxFf(0, () -> 1);
    after(estimator, 60, 1);
    assertThat(estimator.quality(62 * SECOND)).isEqualTo(255);
    assertThat(estimator.quality(75 * SECOND)).isBetween(120, 140);
    assertThat(estimator.quality(95 * SECOND)).isZero();
  }

  @Test
  void ffethKeeps255ForCables() {
    assertThat(after(new FfEth(new EtxFf(0, () -> 1), false), 60, 1)).isEqualTo(254);
    assertThat(after(new FfEth(new EtxFf(0, () -> 0.97), true), 60, 1)).isEqualTo(255);
    assertThat(after(new FfEth(new EtxFf(0, () -> 0.5), true), 60, 1)).isEqualTo(127);
  }

  @Test
  void theAverageStartsQuicklyAndThenAges() {
    EtxAverage estimator = new EtxAverage(0.05, () -> 1);
    assertThat(after(estimator, 24, 1)).isEqualTo(Math.round(255 * (1 - Math.pow(0.75, 12))));
    assertThat(estimator.quality(27 * SECOND))
        .isEqualTo(Math.round(255 * (1 - Math.pow(0.75, 12)) * 0.95 * 0.95));
  }
}
