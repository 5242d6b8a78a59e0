package org.jolsrd.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The module and the hook under orders that no daemon would give, so that each shows plainly. */
abstract class KernelSide extends OnWifiMachine {
  private static final String NODE_1 = "02:00:00:00:01:00";
  private static final String SLOW = "VHT40-MCS2x1-SGI";
  private static final String SLOW_PLAN = "rate " + NODE_1 + " rate=" + SLOW;

  abstract String kernel();

  @BeforeAll
  void boot() throws IOException {
    vm.boot(kernel());
    vm.run("load_radios 5180 80MHz && air snr 0 1 45 && air snr 0 2 45 && air snr 3 4 45");
    vm.run("for n in 0 1 3; do lone_hook $n; done");
  }

  private void awaitMinstrelsBest(int from, int to) throws IOException {
    awaitNamedRates(from, to, "VHT80", 702, 867);
  }

  @Test
  @Order(1)
  void aStationWithoutAPlanAndAnAccessPointGetMinstrelsBest() throws IOException {
    awaitMinstrelsBest(0, 1);
    vm.run("add_access_point");
    awaitAccessPointAtFullSpeed();
    assertThat(vm.run("on 0 cat /proc/net/jolsrd_rc")).contains("phy6 slots 4", "phy6 free HT20");
  }

  @Test
  @Order(2)
  void aPlanSteersItsStationAloneAndIsCounted() throws IOException {
    vm.run("keep_talking 0 '" + SLOW_PLAN + " adjacent=VHT20-MCS1x2'");
    awaitTraffic(
        "by the plan",
        0,
        1,
        air ->
            air.hasBlockAck()
                && air.share(row -> row.rate().equals(SLOW)) > 0.98
                && air.share(row -> row.rate().equals("VHT20-MCS1x2")) > 0);
    awaitMinstrelsBest(0, 2);
    assertThat(vm.run("cat /tmp/said"))
        .contains("mhz=5180 width=80 driver=mac80211_hwsim slots=4 release=yes")
        .contains("VHT80-MCS9x2-SGI peer=known")
        .containsPattern(SLOW + ":(\\d{3,}):\\1:\\1\\S* held=yes");
    vm.run("hang_up");
    awaitMinstrelsBest(0, 1);
  }

  @Test
  @Order(3)
  void aPlanEndsWithAnOrderOrItsLease() throws IOException {
    String plan = "tell_module 0 plan " + NODE_1 + " 1 200 " + SLOW + " 0 0";
    assertThat(vm.run("talk 0 3 '" + SLOW_PLAN + "' 'release " + NODE_1 + "' | tail -n 20"))
        .contains("held=no");
    vm.run(plan);
    assertThat(holdsAStation(0)).isTrue();
    eventually("the lease to end", () -> !holdsAStation(0));
    awaitMinstrelsBest(0, 1);
    assertThat(vm.run(plan.replace("x1", "x3") + " || true")).contains("Invalid argument");
  }

  @Test
  @Order(4)
  void probesLeaveAtNamedRatesAndAreHeard() throws IOException {
    String probes =
        "talk 0 2 'probe broadcast rate=VHT80-MCS3x2-SGI seq=7' 'probe broadcast rate=HT40-MCS9"
            + " seq=7' 'probe broadcast rate=VHT80-MCS3x3 seq=7' >/dev/null";
    awaitOutput(
        "(" + probes + " & talk 1 3)", "mcsprobe 02:00:00:00:00:00 rate=VHT80-MCS3x2-SGI seq=7");
    assertThat(during(probes).between(0, Air.EVERYONE).rows())
        .extracting(Air.Row::rate)
        .containsExactly("VHT80-MCS3x2-SGI", "HT40-MCS9");
  }

  @Test
  @Order(5)
  void aStockDriverLearnsThePeerFromBeaconsAndObeysAVhtMask() throws IOException {
    awaitOutput("talk 3 1", "VHT80-MCS9x2-SGI peer=known");
    assertThat(vm.run("on 3 iw dev")).doesNotContain("monitor");
    vm.run("keep_talking 3 'mask rates=6000 mcs=VHT20-MCS0x1,VHT20-MCS1x1'");
    awaitTraffic(
        "within the mask",
        3,
        4,
        air -> air.share(row -> row.rate().matches("6000|VHT..-MCS[01]x1.*")) == 1);
    vm.run("hang_up");
    awaitMinstrelsBest(3, 4);
  }

  @Test
  @Order(6)
  void aNarrowChannelHalvesTheRates() throws IOException {
    vm.run("change_channel 5180 10MHz");
    // The medium is not told the width, and knows the rate as 24 Mb/s.
    vm.run("keep_talking 0 'rate " + NODE_1 + " rate=12000'");
    awaitTraffic("by the plan", 0, 1, air -> air.shareAt(24.0) == 1);
    awaitOutput("tail -n 4 /tmp/said", "held=yes bitrate=12000 ");
    assertThat(vm.run("hang_up; tail -n 4 /tmp/said"))
        .contains("width=10", "rates=3000,4500,6000,9000,12000,18000,24000,27000 tx=")
        .doesNotContain("supports");
  }

  @Test
  @Order(7)
  void whereMinstrelCannotBeReachedTheRadiosKeepIt() throws IOException {
    vm.run("for n in 0 1 3; do end_hook $n; done");
    eventually("the hooks to end", () -> !vm.succeeds("pgrep jolsrd-hook"));
    unloadWithoutComplaint();
    vm.run(
        "rmmod hwsim_card mac80211 && insmod $ROOT/native/target/vm/$KERNEL/mac80211-opaque.ko"
            + " ieee80211_default_rc_algo=jolsrd && dmesg -C && load mac80211_hwsim radios=1");
    assertThat(vm.run("dmesg; iw dev"))
        .contains("jolsrd only observes", "algorithm 'minstrel_ht'", "Interface wlan0");
    assertThat(vm.succeeds("cat /proc/net/jolsrd_rc")).isFalse();
  }
}
