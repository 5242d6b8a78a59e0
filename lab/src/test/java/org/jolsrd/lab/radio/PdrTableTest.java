package org.jolsrd.lab.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lqe.Rate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PdrTableTest {
  private static final String MCS_TABLE =
      """
      snr_db mcs9 mcs8 mcs7 mcs6 mcs5 mcs4 mcs3 mcs2 mcs1 mcs0
      0 0 0 0 0 0 0 0 0 0 0
      10 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1
      """;

  private final PdrTable awgn = PdrTable.awgn();

  private static double halfwayDb(PdrTable table, Rate rate) {
    return DoubleStream.iterate(-30, db -> db < 60, db -> db + 0.05)
        .filter(db -> table.delivery(rate, db) >= 0.5)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void theShippedTableHasEachMcs() {
    assertThat(
            IntStream.range(0, 10)
                .mapToDouble(mcs -> halfwayDb(awgn, Rate.vht(40, mcs, 1, false)))
                .toArray())
        .containsExactly(
            new double[] {3.4, 6.4, 9.3, 12.9, 16.0, 20.8, 22.0, 23.2, 27.8, 29.1}, within(0.15));
  }

  @ParameterizedTest
  @ValueSource(strings = {" ", "\t", ",", ";"})
  void columnsOfMcsAreReadByTheirNames(String separator) throws ConfigException {
    String text = MCS_TABLE.replace(" ", separator);
    PdrTable table =
        PdrTable.parse(
            "t", separator.equals(";") ? text.replace('.', ',').replace("mcs", "MCS ") : text);
    assertThat(table.delivery(Rate.named("HT20-MCS15"), 10)).isEqualTo(0.3);
    assertThat(table.delivery(Rate.named("VHT80-MCS9x1"), 5)).isEqualTo(0.05);
    assertThat(table.delivery(Rate.ofMbps(6), 5)).as("beacons fare as MCS 0").isEqualTo(0.5);
    assertThat(table.covers(Scenario.load("H1"))).isTrue();
    assertThat(table.covers(Scenario.load("T1"))).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mcs9|mcs8|t:1: the header needs exactly one column for mcs8",
        "mcs9|mcs15|t:1: there is no column mcs15; give mcs0 to mcs9, each for one stream",
        "mcs9|fast|t:1: 'fast' names no rate; the header is snr_db, then",
        "mcs9|mcs9 54|t:1: the header needs exactly one column for 1 Mb/s",
        "snr_db|title|t:1: expected the header",
        "0.1|10|t:3: '10' is not a number from 0.0 to 1.0",
        "0.1|''|t:3: expected 11 values, found 10"
      })
  void aBadTableNamesItsLineAndCause(String good, String bad, String message) {
    assertThatThrownBy(() -> PdrTable.parse("t", MCS_TABLE.replace(good, bad)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theSnrMayStandInAnyColumn() throws ConfigException {
    String text =
        MCS_TABLE
            .replaceAll("(?m)^(\\S+) (.*)$", "$2 $1")
            .replace(' ', '\t')
            .replace("snr_db", "SNR (dB)");
    assertThat(PdrTable.parse("t", text).delivery(Rate.named("HT20-MCS7"), 5)).isEqualTo(0.15);
  }

  private double marginDb(long seed, Rate rate) {
    return halfwayDb(awgn.onCard(seed, 6), rate) - halfwayDb(awgn, rate);
  }

  @ParameterizedTest
  @CsvSource({
    "HT20-MCS3,HT20-MCS3",
    "HT40-MCS3,HT20-MCS3",
    "HT20-MCS11,HT20-MCS3",
    "VHT80-MCS3x2,VHT20-MCS3x2"
  })
  void eachRateWidthAndStreamOfACardHasItsOwnMargin(String name, String base) {
    DoubleSummaryStatistics margins =
        LongStream.range(0, 100)
            .mapToDouble(
                seed ->
                    marginDb(seed, Rate.named(name))
                        - (name.equals(base) ? 0 : marginDb(seed, Rate.named(base))))
            .summaryStatistics();
    assertThat(margins.getMin()).isBetween(-6.1, -5.0);
    assertThat(margins.getMax()).isBetween(5.0, 6.1);
  }

  @Test
  void onSomeCardsTheFasterRateIsTheSturdierAndASeedRepeats() {
    assertThat(LongStream.range(0, 100).mapToObj(seed -> awgn.onCard(seed, 6)))
        .filteredOn(card -> halfwayDb(card, Rate.ofMbps(36)) < halfwayDb(card, Rate.ofMbps(24)))
        .hasSizeBetween(15, 45);
    assertThat(marginDb(3, Rate.ofMbps(11))).isEqualTo(marginDb(3, Rate.ofMbps(11))).isNotZero();
  }
}
