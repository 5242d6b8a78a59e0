package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetricTest {
  /** Each cost was read from a stock olsrd. */
  @ParameterizedTest
  @CsvSource({
    "ETX_FF,255,255,1.000",
    "ETX_FF,104,136,4.597",
    "ETX_FF,25,255,10.199",
    "ETX_FFETH,254,254,1.000",
    "ETX_FFETH,255,255,0.100"
  })
  void costsAreOlsrds(Metric metric, int lq, int nlq, double cost) {
    assertThat(metric.cost(lq, nlq) / 1024.0).isCloseTo(cost, within(0.0005));
  }

  @ParameterizedTest
  @CsvSource({
    "ETX_FF,24,255",
    "ETX_FF,255,24",
    "ETX_FFETH,24,255",
    "ETX_FLOAT,25,255",
    "ETX_FPM,31,31"
  })
  void poorLinksAreInfinite(Metric metric, int lq, int nlq) {
    assertThat(metric.cost(lq, nlq)).isEqualTo(Metric.INFINITE_COST);
  }
}
