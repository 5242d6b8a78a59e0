package org.jolsrd.lab.radio.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.jolsrd.lab.scenario.Scenario.Radio;
import org.jolsrd.lqe.Rate;
import org.junit.jupiter.api.Test;

class HtPhyTest {
  private final HtPhy ht = new HtPhy(new Radio(Rate.named("HT40-MCS15-SGI"), 2));
  private final HtPhy vht = new HtPhy(new Radio(Rate.named("VHT80-MCS9x2-SGI"), 2));

  private static int index(HtPhy phy, String name) {
    return phy.rates()
        .indexOf(name.contains("MCS") ? Rate.named(name) : Rate.ofMbps(Double.parseDouble(name)));
  }

  private static int longest(HtPhy phy, String... chain) {
    return phy.maxSubframes(Stream.of(chain).mapToInt(name -> index(phy, name)).toArray());
  }

  @Test
  void anExchangeTakesWhatTheStandardSays() {
    // AIFS and backoff, the preamble, 761 symbols of 260 bits, SIFS and the BlockAck.
    assertThat(ht.exchangeMicros(index(ht, "HT20-MCS7"), 16, 0))
        .isEqualTo(43 + 67.5 + 36 + 761 * 4 + 16 + 32);
    // A doubled backoff, and 254 symbols of 3.6 microseconds rounded up to whole long ones.
    assertThat(vht.exchangeMicros(index(vht, "VHT80-MCS9x2-SGI"), 64, 1))
        .isEqualTo(43 + 139.5 + 44 + 916 + 16 + 32);
  }

  @Test
  void everyRateIsAsFastAsItsName() {
    for (HtPhy phy : new HtPhy[] {ht, vht}) {
      for (int rate = 0; rate < phy.rates().size(); rate++) {
        assertThat(8 * 1544 / phy.subframeMicros(rate))
            .isCloseTo(phy.rates().get(rate).mbps(), within(0.06));
      }
    }
  }

  @Test
  void theSlowestRateOfAChainLimitsItsAggregates() {
    assertThat(longest(ht, "HT40-MCS15")).isEqualTo(32);
    assertThat(longest(vht, "VHT80-MCS9x2")).isEqualTo(64);
    assertThat(longest(ht, "HT40-MCS15", "HT20-MCS0")).isEqualTo(2);
    assertThat(longest(ht, "HT40-MCS15", "54")).isEqualTo(1);
  }

  @Test
  void widthStreamsAndTheShortGuardAreChargedFor() {
    assertThat(vht.costDb(index(vht, "VHT20-MCS3x1"))).isZero();
    assertThat(vht.costDb(index(vht, "VHT80-MCS3x1"))).isCloseTo(6, within(0.05));
    assertThat(vht.costDb(index(vht, "VHT40-MCS3x2-SGI"))).isCloseTo(3 + 3 + 2 + 0.5, within(0.05));
  }
}
