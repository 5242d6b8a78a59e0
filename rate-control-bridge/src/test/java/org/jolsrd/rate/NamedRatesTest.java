package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.rate.MadeUpRadio.HT40;
import static org.jolsrd.rate.MadeUpRadio.MAC;
import static org.jolsrd.rate.MadeUpRadio.MODULE;
import static org.jolsrd.rate.MadeUpRadio.OFDM;
import static org.jolsrd.rate.MadeUpRadio.VHT80;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.rate.RadioSettings.Method;
import org.jolsrd.rate.RadioSettings.Steering;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.sensing.Beacon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedRatesTest {
  private static final String HT20 = OFDM + " supports=HT20-MCS7";

  private MadeUpRadio radio = new MadeUpRadio(MODULE);

  private static List<Rate> everyRate(RatePlan plan) {
    return Stream.of(List.of(plan.rate()), plan.fallback(), plan.adjacent())
        .flatMap(List::stream)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"HT20-MCS7", "HT40-MCS15-SGI", "VHT20-MCS8x1", "VHT80-MCS9x2-SGI"})
  void theRateFollowsTheSnrWithinWhatBothEndsSupport(String top) {
    int kbps = 0;
    for (int snrDb = 0; snrDb <= 60; snrDb += 10) {
      radio = new MadeUpRadio(MODULE);
      radio.report(snrDb, OFDM + " supports=" + top);
      assertThat(everyRate(radio.plan())).allMatch(Capabilities.upTo(top)::allows);
      assertThat(radio.plan().rate().kbps()).isGreaterThanOrEqualTo(kbps);
      kbps = radio.plan().rate().kbps();
    }
    assertThat(radio.transmission().rate()).hasToString(top);
  }

  @Test
  void heRatesAreNeverOrdered() {
    radio.report(60, VHT80 + ",HE80-MCS11x2");
    assertThat(radio.plan().rate()).hasToString("VHT80-MCS9x2-SGI");
  }

  @Test
  void theChainEndsAtMcs0OnlyUntilFramesArriveAndThenAllowsLongAggregates() {
    radio.report(50, VHT80);
    assertThat(radio.plan().fallback()).last().hasToString("VHT20-MCS0x1");
    radio.run(1, 50, VHT80, rate -> 1);
    assertThat(everyRate(radio.plan())).allMatch(rate -> FrameTime.subframes(rate) == 64);
  }

  @Test
  void aBusyLinkThatDoesNotAggregateKeepsItsLastResort() {
    radio.subframesPerSend = 1;
    radio.run(2, 50, VHT80, rate -> 1);
    assertThat(radio.plan().fallback()).last().hasToString("VHT20-MCS0x1");
    assertThat(radio.transmission().rate().mbps()).isGreaterThan(700);
  }

  @Test
  void aSecondStreamThatFailsAtAnySnrIsGivenUp() {
    radio.run(5, 50, HT40, rate -> rate.streams() == 1 ? 1 : 0);
    assertThat(radio.plan().rate()).hasToString("HT40-MCS7-SGI");
  }

  @Test
  void aWideChannelThatFailsIsGivenUp() {
    radio.run(10, 40, HT40, rate -> rate.widthMhz() == 20 ? 1 : 0);
    assertThat(radio.plan().rate()).hasToString("HT20-MCS15-SGI");
  }

  @Test
  void aFasterRateThatIsSturdierIsFound() {
    radio.run(10, 20, HT20, rate -> rate.mcs() <= 4 || rate.mcs() == 7 ? 1 : 0);
    assertThat(radio.plan().rate()).hasToString("HT20-MCS7");
  }

  @Test
  void soIsALegacyOne() {
    radio.run(10, 18, OFDM, rate -> rate.mbps() <= 24 || rate.mbps() == 48 ? 1 : 0);
    assertThat(radio.plan().rate()).hasToString("48");
  }

  @Test
  void whereMcs0FailsAt24GhzTheLinkGoesOnWith80211b() {
    radio = new MadeUpRadio("control=station mhz=2412");
    String keys = "rates=1000,2000,6000,54000 supports=HT20-MCS7";
    radio.run(10, 12, keys, rate -> FrameTime.isDsss(rate) ? 1 : 0);
    assertThat(radio.plan().rate()).hasToString("2");
    assertThat(radio.transmission().delivery()).isGreaterThan(0.8);
    radio.run(10, 35, keys, rate -> 1);
    assertThat(radio.plan().rate()).hasToString("HT20-MCS7");
  }

  @Test
  void aDeadLinkIsGivenUpWithinASecond() {
    radio.run(2, 40, VHT80, rate -> 1);
    radio.run(1, 40, VHT80, rate -> 0);
    assertThat(radio.transmission().delivery()).isZero();
  }

  @Test
  void aNeighbourThatIsSwitchedOffUnderTrafficIsRatedAsBeforeWhenItIsBack() {
    String counts = " mcs=HT20-MCS7:%d:%d:99,HT20-MCS4:%d:0:9";
    radio.report(35, HT20 + " age=0" + counts.formatted(0, 0, 0));
    radio.report(35, HT20 + " age=0" + counts.formatted(1000, 1000, 0));
    radio.report(35, HT20 + " age=180" + counts.formatted(2000, 1100, 900));
    for (int i = 1; i < 10; i++) {
      radio.report(
          35, HT20 + " age=" + (180 + 200 * i) + counts.formatted(2000 + 500 * i, 1100, 900 * i));
    }
    radio.line("gone " + MAC);
    radio.report(35, HT20 + " age=0");
    assertThat(radio.transmission().rate()).hasToString("HT20-MCS7");
    assertThat(radio.transmission().delivery()).isGreaterThan(0.9);
  }

  @Test
  void aNeighbourThatIsHeardButHearsNothingStaysDearUntilFramesArrive() {
    radio.run(3, 35, HT20 + " age=0", rate -> 0);
    for (int i = 0; i < 50; i++) {
      radio.report(35, HT20 + " age=0");
    }
    assertThat(radio.transmission().quality(Rate.ofMbps(54))).isLessThan(0.2);
    radio.run(15, 35, HT20 + " age=0", rate -> 1);
    assertThat(radio.plan().rate()).hasToString("HT20-MCS7");
  }

  @Test
  void smallFramesThatArriveDoNotTakeTheLastResortAway() {
    for (int i = 0; i < 10; i++) {
      radio.report(50, VHT80 + " total=" + 6 * i + ":" + i);
    }
    assertThat(radio.plan().fallback()).last().hasToString("VHT20-MCS0x1");
  }

  @Test
  void whereSlowFramesAlwaysCollideTheChainDoesNotEndWithThem() {
    String keys = "rates=1000,2000,6000,12000,24000,36000,54000";
    radio.run(10, 35, keys, rate -> Math.exp(-0.15 - 6 / rate.mbps()));
    assertThat(radio.plan().rate()).hasToString("54");
    assertThat(radio.plan().fallback()).isNotEmpty().allMatch(rate -> rate.mbps() >= 24);
  }

  @Test
  void anyCountsLeaveAValidPlanAndAMapThatCanBeStored() throws MalformedException {
    Random random = new Random(1);
    String keys = "rates=1000,11000,6000 supports=VHT160-MCS9x4-SGI age=0";
    for (int i = 0; i < 300; i++) {
      radio.run(1, random.nextInt(90) - 15, keys, rate -> random.nextInt(3) / 2.0);
      RatePlan plan = radio.plan();
      assertThat(plan.fallback())
          .hasSizeLessThan(4)
          .doesNotContain(plan.rate())
          .allMatch(rate -> rate.isLegacy() == plan.rate().isLegacy());
      assertThat(radio.transmission().delivery()).isBetween(0.0, 1.0);
    }
    String text = radio.controller.maps().export().write();
    assertThat(StoredMaps.read(text).write()).isEqualTo(text);
  }

  @Test
  void countsThatALineLeavesOutStand() {
    radio.report(30, HT20 + " mcs=HT20-MCS7:900:0:30");
    radio.report(30, HT20);
    radio.report(30, HT20 + " mcs=HT20-MCS7:1000:100:35");
    assertThat(radio.controller.maps().export(MAC).delivery(Rate.named("HT20-MCS7"), 30)).isOne();
  }

  @Test
  void onlyNeighboursAreHeld() {
    radio.neighbor = false;
    radio.report(30, HT20);
    assertThat(radio.orders).isEmpty();
    radio.neighbor = true;
    radio.report(30, HT20);
    radio.neighbor = false;
    radio.report(30, HT20);
    radio.report(30, HT20);
    assertThat(radio.orders).hasSize(2).last().isEqualTo(new Order.Release(MAC));
  }

  @ParameterizedTest
  @CsvSource({"mhz=5180,4", "'',7"})
  void probesTeachNamedRatesUnlessThePeersHookIsTooOldToHearThem(String peerKeys, int mcs)
      throws MalformedException {
    radio = new MadeUpRadio(MODULE, Steering.AUTO, Method.COMBINED, 0);
    MadeUpRadio peer = new MadeUpRadio("control=station " + peerKeys);
    for (int i = 0; i < 300; i++) {
      radio.orders.clear();
      radio.report(28, HT20);
      peer.report(28, HT20);
      for (Order.SendProbe probe : radio.sent(Order.SendProbe.class)) {
        if (probe.rate().isLegacy() || (probe.rate().mcs() <= 4 && !peerKeys.isEmpty())) {
          peer.controller.onReport(
              peer.now, new Report.ProbeHeard(MAC, probe.rate(), probe.seqno()));
        }
      }
      Beacon.decode(new Beacon(MAC, peer.controller.takeProbeReports(peer.now)).encode(null))
          .reports()
          .forEach(report -> radio.controller.onProbeReport(radio.now, MAC, report));
    }
    assertThat(radio.transmission().rate()).isEqualTo(Rate.ht(20, mcs, false));
  }

  @Test
  void theBootstrapVisitsEveryRateWithoutSendingMoreThanForLegacyOnes() {
    radio = new MadeUpRadio(MODULE, Steering.AUTO, Method.SNR_MAP, 4);
    for (int i = 0; i < 40; i++) {
      radio.report(30, HT40);
    }
    List<Order.SendProbe> probes = radio.sent(Order.SendProbe.class);
    assertThat(probes.stream().map(Order.SendProbe::rate).distinct()).hasSize(64);
    assertThat(probes.stream().mapToInt(Order.SendProbe::count).sum()).isLessThanOrEqualTo(4 * 120);
  }
}
