package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RateTest {
  @ParameterizedTest
  @CsvSource({
    "HT20-MCS0,6.5",
    "HT20-MCS7,65",
    "HT20-MCS7-SGI,72.2",
    "HT40-MCS15-SGI,300",
    "HT40-MCS31,540",
    "VHT20-MCS8x1,78",
    "VHT80-MCS9x2-SGI,866.7",
    "VHT160-MCS9x4-SGI,3466.7",
    "HE20-MCS0x1,8.6",
    "HE20-MCS11x1-GI3.2,121.9",
    "HE80-MCS11x2,1201"
  })
  void namesHaveTheStandardsSpeeds(String name, double mbps) {
    assertThat(Rate.named(name).mbps()).isEqualTo(mbps);
    assertThat(Rate.named(name)).hasToString(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"54", "HT80-MCS0", "HT20-MCS32", "HT20-MCS1x1", "VHT80-MCS9", "HE80-MCS1x1-SGI"})
  void otherNamesAreRefused(String name) {
    assertThatIllegalArgumentException().isThrownBy(() -> Rate.named(name));
  }

  @Test
  void twoRatesOfOneSpeedDiffer() {
    assertThat(Rate.ht(20, 1, false).kbps()).isEqualTo(Rate.ht(20, 8, false).kbps());
    assertThat(Rate.ht(20, 1, false)).isLessThan(Rate.ht(20, 8, false));
  }

  @Test
  void aLinkIsAboveTheReferenceRateOnlyIfItsLossesLeaveItThere() {
    assertThat(new Transmission(Rate.named("HT20-MCS7"), 0.95).isAbove(Rate.ofMbps(54))).isTrue();
    assertThat(new Transmission(Rate.named("HT20-MCS7"), 0.9).isAbove(Rate.ofMbps(54))).isFalse();
    assertThat(new Transmission(Rate.ofMbps(54), 1).isAbove(Rate.ofMbps(54))).isFalse();
  }

  @Test
  void aNarrowChannelSlowsLegacyRates() {
    assertThat(Rate.ofMbps(9).onChannel(5)).hasToString("2.25");
    assertThat(Rate.ofMbps(12).onChannel(10)).isNotEqualTo(Rate.ofMbps(6));
    assertThat(Rate.ofMbps(12).onChannel(10).onChannel(80)).isEqualTo(Rate.ofMbps(12));
  }

  @Test
  void capabilitiesStandForAllLesserRatesThatTheStandardAllows() {
    Capabilities card = Capabilities.upTo("VHT80-MCS9x2-SGI");
    assertThat(card.rates())
        .hasSize(3 * 20 - 2 + 20)
        .allMatch(card::allows)
        .doesNotContain(Rate.vht(20, 9, 1, false), Rate.vht(40, 0, 1, true));
    assertThat(card.allows(Rate.vht(80, 0, 3, false))).isFalse();
  }
}
