package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SnrMapTest {
  @Test
  void anUpdateMovesOneCellByTheSmoothingFactor() {
    SnrMap map = new SnrMap();
    Rate rate = Rate.ofMbps(54);
    map.update(rate, 40.4, 100, 50, 0.1);
    assertThat(map.delivery(rate, 40)).isCloseTo(0.95, within(1e-6));
    assertThat(map.delivery(rate, 41)).isCloseTo(1, within(1e-6));
    assertThat(map.delivery(Rate.ofMbps(48), 40)).isCloseTo(1, within(1e-6));
  }

  @Test
  void snrsBeyondTheMapUseItsEnds() {
    assertThat(new SnrMap().delivery(Rate.ofMbps(1), -50)).isLessThan(0.001);
    assertThat(new SnrMap().delivery(Rate.ofMbps(54), 200)).isGreaterThan(0.999);
  }
}
