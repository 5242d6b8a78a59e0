package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.jolsrd.lqe.Rate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameTimeTest {
  @ParameterizedTest
  @CsvSource({
    "54,1.0,532.2",
    "54,0.8,794.4",
    "54,0.5,4474.4",
    "36,0.95,695.3",
    "11,0.9,1599.6",
    "1,1.0,12310.0"
  })
  void gIsAlgorithmOnes(double mbps, double delivery, double micros) {
    assertThat(FrameTime.paperMicros(Rate.ofMbps(mbps), delivery)).isCloseTo(micros, within(0.05));
  }
}
