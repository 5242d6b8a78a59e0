package org.jolsrd.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real daemons on 802.11b/g, on the distribution's default kernel. */
@Tag("radio")
class WifiStackTest extends OnWifiMachine {
  @BeforeAll
  void boot() throws IOException {
    vm.boot("default");
    vm.run("load_radios 2442 && air snr 0 1 30 && air snr 0 2 15");
    vm.run(SANITIZED + "daemon 0 ''");
    vm.run("daemon 1 ''; daemon 2 'LinkEstimator \"broadcast\" SnrMapBootstrap 4'");
    awaitDaemons(0, 1, 2);
  }

  private void awaitRate(int from, int to, double mbps) throws IOException {
    awaitTraffic("at " + mbps + " Mb/s", from, to, air -> air.shareAt(mbps) > 0.9);
  }

  @Test
  @Order(1)
  void eachNeighbourGetsItsOwnRateWhichFollowsTheSnr() throws IOException {
    awaitOutput("on 0 ip route show 10.0.0.3", "via");
    awaitRate(0, 1, 54);
    awaitRate(0, 2, 24);
    Air air = during("send 0 2 10 1").between(0, 2);
    assertThat(air.share(row -> row.mbps() != 24))
        .as("samples among %s", air)
        .isPositive()
        .isLessThan(0.03);
    vm.run("air snr 0 1 11; air snr 0 2 30");
    awaitRate(0, 1, 18);
    awaitRate(0, 2, 54);
    assertThat(vm.run("cat /tmp/0.log")).containsOnlyOnce("wlan0: radio mode pushing");
  }

  @Test
  @Order(2)
  void probesGoAtEveryRateAndAreReportedBack() throws IOException {
    awaitOutput("ask 2 links", "\"bootstrap\":1.0,\"origin\":\"broadcast\"");
    assertThat(during("sleep 3").between(2, Air.EVERYONE).rows()).hasSize(12);
    assertThat(vm.run("cat /tmp/*.log")).doesNotContain("malformed");
    assertThat(vm.run("on 2 grep 02:00:00:00:00:00 /proc/net/jolsrd_rc"))
        .as("the bootstrap tried each rate")
        .doesNotContain(":0:0 ");
  }

  @Test
  @Order(3)
  void onlyCapNetAdminInTheRadiosNamespaceSetsRates() throws IOException {
    String write = "bash -c 'echo phy0 02:00:00:00:01:00 1 6000 0 0 0 0 >/proc/net/jolsrd_rc'";
    assertThat(vm.succeeds("on 0 " + write)).isTrue();
    assertThat(vm.run("on 0 setpriv --bounding-set=-net_admin " + write + " || true"))
        .contains("not permitted");
    assertThat(vm.run("on 1 " + write + " || true")).contains("No such file");
    assertThat(vm.run("on 0 " + write.replace("6000", "7000") + " || true"))
        .contains("Invalid argument");
    assertThat(vm.run("on 1 cat /proc/net/jolsrd_rc")).contains("phy1").doesNotContain("phy0");
    assertThat(vm.run("stat -c %a /run/jolsrd/*/hook-* /run/jolsrd/*").lines())
        .containsOnly("600", "700");
    assertThat(vm.succeeds("rmmod jolsrd_rc")).isFalse();
  }

  @Test
  @Order(5)
  void theMapLearnsAMediumThatIsEightDbWorse() throws IOException {
    vm.run("air snr 0 1 23 8");
    awaitRate(0, 1, 24);
    assertThat(during("send 0 1 4 1").between(0, 1).shareAt(18.0, 24.0)).isGreaterThan(0.85);
  }

  @Test
  @Order(6)
  void theKernelRouteTakesTwoFastHopsWithTheModuleAndWithMinstrel() throws IOException {
    vm.run(
        "air snr 0 2 45; air snr 0 1 45; air snr 1 2 45; air snr 3 5 45; air snr 3 4 45; air snr 4 5 45");
    vm.run("daemon 3 ''; daemon 4 'RateControl \"mask\"' 'SnrMapSmoothing 0'; daemon 5 ''");
    awaitDaemons(3, 4, 5);
    for (int first : List.of(0, 3)) {
      String route = "on " + first + " ip route show 10.0.0." + (first + 3);
      awaitOutput(route, "via 10.0.0." + (first + 3));
      vm.run("air snr " + first + " " + (first + 2) + " 6");
      awaitOutput(route, "via 10.0.0." + (first + 2));
      awaitRate(first, first + 1, 54);
      assertThat(
              during("send " + first + " " + (first + 2) + " 2 1")
                  .between(first + 1, first + 2)
                  .frames())
          .isPositive();
    }
    awaitOutput("send 3 5 1 1; ask 3 links", "\"origin\":\"driver\"");
    assertThat(vm.run("cat /tmp/3.log")).containsOnlyOnce("wlan3: radio mode observing");
  }

  @Test
  @Order(7)
  void theMaskHoldsMinstrelToTheMapsChoiceUntilTheDaemonStops() throws IOException {
    // The radios report 11 dB but carry any rate, and this node's map does not learn.
    vm.run("stop 3 TERM; stop 5 TERM; air snr 4 5 11 -30; air snr 3 4 11 -30");
    vm.run("daemon 5 ''");
    eventually(
        "a mask without 54 Mb/s",
        () ->
            during("send 4 5 1 1").between(4, 5).shareAt(9.0, 11.0, 12.0, 18.0, 24.0, 36.0) > 0.9);
    vm.run("stop 4 TERM; stop 5 TERM");
    // mac80211 puts every broadcast in the best-effort class, so only a unicast shows our marking.
    vm.run("daemon 3 'Ip4Broadcast 10.0.0.5'");
    awaitRate(4, 5, 54);
    awaitOutput("air tally", "olsr priority 7");
    vm.run("stop 3 TERM");
  }

  @Test
  @Order(8)
  void radiosMayVanishAndReturnAsAn80211sMesh() throws IOException {
    vm.run("for n in 0 1 2; do become_mesh_point $n 2442 NOHT; done");
    awaitOutput("on 0 ip route show 10.0.0.3", "via 10.0.0.2");
    awaitRate(0, 1, 54);
    awaitOutput("on 0 ping -c1 -W1 10.0.0.3", "ttl=63");
    awaitOutput("ask 2 links", "\"origin\":\"broadcast\"");
  }

  @Test
  @Order(9)
  void theLinkOutlivesTheHookAndTheDaemon() throws IOException {
    vm.run("kill -9 $(hook_of 1); air snr 1 2 15; air snr 0 2 -30");
    assertThat(during("send 1 2 1 1").between(1, 2).deliveredShare()).isGreaterThan(0.9);
    awaitOutput("cat /tmp/1.log", "starting another");
    awaitRate(1, 2, 24);
    vm.run("stop 1 KILL; air snr 1 2 8");
    eventually(
        "minstrel_ht to find a rate",
        () -> {
          Air air = during("send 1 2 2 1").between(1, 2);
          assertThat(air.deliveredShare()).isGreaterThan(0.9);
          return air.shareAt(9.0, 11.0, 12.0) > 0.7;
        });
  }

  @Test
  @Order(10)
  void nothingIsLeftAndNeitherKernelNorSanitizersComplain() throws IOException {
    vm.run("stop 0 TERM; stop 2 TERM");
    eventually("the hooks to end", () -> !vm.succeeds("pgrep jolsrd-hook"));
    assertThat(vm.run("on 2 iw dev")).doesNotContain("monitor");
    assertThat(vm.run("cat /tmp/0.log")).doesNotContain("the hook ended");
    assertThat(vm.run("cat /var/lib/jolsrd/snr-maps-020000000000-ipv4"))
        .contains("map 02:00:00:00:01:00");
    unloadWithoutComplaint();
  }
}
