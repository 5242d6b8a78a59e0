package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.ProbeReport;
import org.junit.jupiter.api.Test;

class BroadcastEstimatorTest {
  private static final MacAddress MAC = new MacAddress(2);

  @Test
  void eachRoundMovesEachRateByTheSmoothingFactorAndLostRoundsCount() throws MalformedException {
    BroadcastEstimator estimator = new BroadcastEstimator(0.2);
    estimator.onProbe(0, Rate.ofMbps(1), 0xFFFF);
    estimator.onProbe(0, Rate.ofMbps(2), 0xFFFF);
    assertThat(estimator.report(1, MAC)).isNull();
    estimator.onProbe(2 * SECOND, Rate.ofMbps(1), 1);
    estimator.onProbe(2 * SECOND, Rate.ofMbps(54), 1);
    ProbeReport report = estimator.report(3 * SECOND, MAC);
    assertThat(report)
        .isEqualTo(
            new ProbeReport(MAC, 1, 0x801, List.of(214, 163, 0, 0, 0, 0, 0, 0, 0, 0, 0, 51)));
    assertThat(Beacon.decode(new Beacon(MAC, List.of(report)).encode(null)).reports())
        .containsExactly(report);
    assertThat(estimator.isStale(8 * SECOND)).isTrue();
  }
}
