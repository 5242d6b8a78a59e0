package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.jolsrd.rate.MadeUpRadio.HT40;
import static org.jolsrd.rate.MadeUpRadio.MAC;
import static org.jolsrd.rate.MadeUpRadio.MODULE;
import static org.jolsrd.rate.MadeUpRadio.OFDM;
import static org.jolsrd.rate.MadeUpRadio.VHT80;

import java.util.List;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.RadioSettings.Method;
import org.jolsrd.rate.RadioSettings.Steering;
import org.jolsrd.rate.hook.Card;
import org.jolsrd.rate.hook.HookCodec;
import org.jolsrd.rate.hook.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What real drivers tell and hide, from made-up reports. */
class DriversTest {
  private static final String STOCK = "control=mask probes=yes mhz=5180 width=80";
  private static final Rate REFERENCE = Rate.ofMbps(1300);

  private MadeUpRadio radio = new MadeUpRadio(STOCK);
  private long frames;

  /** A negative delivery ratio is a driver that hides its retries. */
  private void busy(int seconds, int snrDb, String keys, double delivery) {
    for (int i = 0; i < 5 * seconds; i++) {
      frames += 900;
      radio.report(
          snrDb,
          (keys + " frames=" + frames + " bytes=" + 1500 * frames)
              + (delivery < 0 ? "" : " total=" + (long) (frames / delivery) + ":" + frames));
    }
  }

  private void idle(int seconds, int snrDb, String keys) {
    for (int i = 0; i < 5 * seconds; i++) {
      radio.report(snrDb, keys);
    }
  }

  /** With both directions alike. */
  private double cost() {
    return Math.pow(radio.transmission().quality(REFERENCE), -2);
  }

  @ParameterizedTest
  @CsvSource({"HT20-MCS7", "VHT80-MCS9x2-SGI", "HE80-MCS11x2"})
  void aStrongLinkCostsTheSameBeforeItsFirstTrafficAsWithIt(String top) {
    idle(1, 60, OFDM + " supports=" + top);
    double idle = cost();
    busy(3, 60, OFDM + " supports=" + top + " bitname=" + top, 1);
    assertThat(radio.link().origin()).isEqualTo(RadioLink.Origin.DRIVER);
    assertThat(cost())
        .isCloseTo(idle, withinPercentage(2))
        .isCloseTo(REFERENCE.mbps() / Rate.named(top).mbps(), withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({
    "45,VHT80-MCS4x2,0.92",
    "45,VHT80-MCS9x1-SGI,1",
    "45,VHT40-MCS7x1,-1",
    "22,VHT80-MCS7x2,0.9",
    "25,VHT80-MCS8x2,-1",
    "30,VHT20-MCS2x1,0.85",
    "50,HE80-MCS11x2,0.97"
  })
  void aLinkThatFallsIdleCostsAboutWhatItDidWhenBusy(int snrDb, String rate, double delivery) {
    busy(20, snrDb, VHT80 + " bitname=" + rate, delivery);
    assertThat(radio.transmission().rate()).hasToString(rate);
    double busy = cost();
    idle(120, snrDb, VHT80);
    assertThat(radio.link().origin()).isEqualTo(RadioLink.Origin.SNR_MAP);
    assertThat(cost()).isCloseTo(busy, withinPercentage(25));
  }

  @ParameterizedTest
  @CsvSource({"''", "bitrate=6000"})
  void ath10kWithoutABitrateIsNotSlowUnderTraffic(String whatAnOldHookSays) {
    busy(5, 60, VHT80 + " " + whatAnOldHookSays, 1);
    assertThat(radio.transmission().rate()).hasToString("VHT80-MCS9x2-SGI");
  }

  @Test
  void aLinkThatRetriesAtTheSlowestRateIsSlow() {
    busy(5, 60, VHT80 + " bitrate=6000", 0.8);
    assertThat(radio.transmission().rate()).hasToString("6");
  }

  @Test
  void hiddenRetriesDoNotMakeALinkPerfect() {
    busy(2, 22, HT40 + " bitname=HT40-MCS12", -1);
    assertThat(radio.transmission().rate()).hasToString("HT40-MCS12");
    assertThat(radio.transmission().delivery()).isBetween(0.85, 0.95);
  }

  @ParameterizedTest
  @CsvSource({"probes=no", "probes=yes lacks=injection"})
  void aCardThatIgnoresTheInjectedRateSendsNoProbe(String keys) {
    radio = new MadeUpRadio("control=mask " + keys, Steering.AUTO, Method.COMBINED, 10);
    idle(3, 30, VHT80);
    assertThat(radio.orders).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"80,true", "1500,false"})
  void mt76sSmallFramesTeachNothingAboutLargeOnes(int bytes, boolean blank) {
    radio = new MadeUpRadio(MODULE);
    for (int sent = 0; sent < 2000; sent += 100) {
      radio.report(20, HT40 + " mcs=HT40-MCS15:%d:%<d:%<d bytes=%d".formatted(sent, sent * bytes));
    }
    assertThat(radio.controller.maps().export(MAC).isBlank()).isEqualTo(blank);
  }

  @Test
  void oneSlotGetsNoFallbackAndItsGuessedRetriesTeachNothing() {
    radio = new MadeUpRadio("control=station mhz=2412 slots=1");
    for (int sent = 0; sent < 2000; sent += 100) {
      radio.report(40, "rates=1000,11000,54000 tx=54000:%d:%<d,11000:%<d:0".formatted(sent));
    }
    assertThat(radio.plan().fallback()).isEmpty();
    assertThat(radio.controller.maps().export(MAC).taughtRates()).containsExactly(Rate.ofMbps(54));
  }

  @Test
  void brcmfmacsLinksAreLeftToReception() {
    radio = new MadeUpRadio("control=none lacks=stations", Steering.MASK, Method.COMBINED, 10);
    for (int i = 0; i < 20; i++) {
      radio.report(HT40);
    }
    assertThat(radio.link()).isNull();
    assertThat(radio.orders).isEmpty();
    assertThat(radio.controller.card().lacks()).containsExactly(Card.Lack.STATIONS);
  }

  @Test
  void anOldSignalIsNoReadingAndInTheEndUnknown() {
    idle(1, 40, HT40 + " age=10");
    radio.report(5, HT40 + " age=900");
    assertThat(radio.link().snrDb()).isEqualTo(40);
    for (int i = 0; i < 55; i++) {
      radio.report(HT40);
    }
    assertThat(radio.link()).isNull();
  }

  @Test
  void aNarrowChannelIsRatedAndOrderedAtItsTrueSpeed() {
    radio = new MadeUpRadio("control=station mhz=5180 width=5");
    radio.run(5, 30, "rates=1500,2250,3000,6000,13500", rate -> rate.kbps() <= 6000 ? 1 : 0);
    assertThat(HookCodec.write(new Order.SetRate(MAC, radio.plan())))
        .contains(" rate=6000 ", "1500 adjacent=13500");
    assertThat(radio.transmission().rate().mbps()).isEqualTo(6);
    assertThat(radio.controller.maps().export(MAC).taughtRates()).contains(Rate.ofMbps(24));
  }

  @Test
  void aMaskRestrictsVhtRatesToo() {
    radio = new MadeUpRadio(STOCK, Steering.MASK, Method.SNR_MAP, 0);
    idle(1, 11, VHT80);
    assertThat(radio.orders.stream().map(HookCodec::write))
        .singleElement()
        .asString()
        .startsWith("mask rates=6000 mcs=VHT20-MCS0x1,")
        .contains("MCS3x1")
        .doesNotContain("MCS7");
  }

  @Test
  void fiveGigahertzHasItsOwnTiming() {
    // DIFS, 7.5 slots, the preamble and 57 symbols, SIFS and an ACK at 24 Mb/s.
    assertThat(FrameTime.trueMicros(Band.of(Card.UNKNOWN, List.of()), Rate.ofMbps(54), 1))
        .isCloseTo(34 + 67.5 + 20 + 228 + 16 + 28, within(0.01));
  }
}
