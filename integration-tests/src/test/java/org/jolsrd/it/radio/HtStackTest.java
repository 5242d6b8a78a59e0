package org.jolsrd.it.radio;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.jolsrd.lab.netns.Wait;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real daemons on 802.11n and 802.11ac, on Linux 6.12 unless radio.kernel names another. */
@Tag("radio")
class HtStackTest extends OnWifiMachine {
  /** The first node of the three with the module, and of the three without. */
  private static final List<Integer> SENDERS = List.of(0, 3);

  @BeforeAll
  void boot() throws IOException {
    vm.boot(System.getProperty("radio.kernel", "6.12"));
    vm.run("load_radios 2442 HT20 && air snr 0 1 40 && air snr 0 2 19");
    vm.run(SANITIZED + "daemon 0 ''; daemon 1 ''; daemon 2 ''");
    awaitDaemons(0, 1, 2);
  }

  private void awaitSteered(int to, String kind, double minMbps, double maxMbps)
      throws IOException {
    awaitOutput("on 0 grep -A1 02:00:00:00:0" + to + ":00 /proc/net/jolsrd_rc", "held");
    awaitNamedRates(0, to, kind, minMbps, maxMbps);
  }

  @Test
  @Order(1)
  void ht20RatesFollowTheSnr() throws IOException {
    awaitSteered(1, "HT20", 130, 145);
    awaitSteered(2, "HT20", 39, 58);
    vm.run("air snr 0 1 19; air snr 0 2 40");
    awaitSteered(1, "HT20", 39, 58);
    awaitSteered(2, "HT20", 130, 145);
    assertThat(vm.run("cat /tmp/0.log")).containsOnlyOnce("wlan0: radio mode pushing");
  }

  @Test
  @Order(2)
  void ht40RatesFollowTheSnr() throws IOException {
    vm.run("change_channel 5180 HT40+; air snr 0 1 22; air snr 0 2 40");
    awaitSteered(2, "HT40", 270, 300);
    awaitSteered(1, "HT", 78, 120);
    vm.run("air snr 0 1 40");
    awaitSteered(1, "HT40", 270, 300);
  }

  @Test
  @Order(3)
  void vht80RatesFollowTheSnr() throws IOException {
    vm.run("change_channel 5180 80MHz; air snr 0 1 25; air snr 0 2 45");
    awaitSteered(2, "VHT80", 780, 867);
    awaitSteered(1, "VHT", 162, 260);
    vm.run("air snr 0 1 45");
    awaitSteered(1, "VHT80", 780, 867);
    awaitOutput("ask 0 links", "\"rate_name\":\"VHT80-MCS");
  }

  @Test
  @Order(4)
  void aSecondRadioAsAccessPointKeepsItsSpeed() throws IOException {
    vm.run("add_access_point");
    awaitAccessPointAtFullSpeed();
    assertThat(vm.run("on 0 cat /proc/net/jolsrd_rc"))
        .contains("phy0 held", "phy6 free")
        .doesNotContain("phy6 held");
  }

  @Test
  @Order(5)
  void aTrialAlternatesWithTheKernelAndPutsThingsBack() throws IOException {
    String trial = "on 0 $ROOT/bin/olsrctl trial 10.0.0.2 --seconds 20";
    vm.run("air snr 0 1 25; send 0 1 600 1 & true");
    // A busy host may starve a turn of traffic, and the trial then rightly has no result.
    Wait.until(
        "a trial with a result", ofMinutes(5), () -> vm.succeeds("(" + trial + " >/tmp/trial)"));
    vm.run("end_traffic");
    assertThat(vm.run("cat /tmp/trial"))
        .containsPattern("(?m)^jolsrd .* VHT\\d+-MCS")
        .containsPattern("(?m)^kernel .* VHT\\d+-MCS")
        .contains("of 2 rounds");
    awaitSteered(1, "VHT", 162, 260);
  }

  /** Kills daemon 0 in a trial of its link to node 1, as the module turns to "held" or "free". */
  private void killInATrial(String turn) throws IOException {
    String station = "on 0 grep -A1 02:00:00:00:01:00 /proc/net/jolsrd_rc";
    vm.run("send 0 1 600 1 & true");
    vm.run("on 0 $ROOT/bin/olsrctl trial 10.0.0.2 --seconds 600 >/tmp/trial 2>&1 & trial=$!");
    awaitOutput("cat /tmp/trial", "Trying the link");
    awaitOutput(station, "free");
    eventually(
        "a turn in which the station is " + turn,
        () -> vm.succeeds("{ " + station + " | grep -w " + turn + " && stop 0 KILL; }"));
    assertThat(vm.run("end_traffic; wait $trial; echo status $?; cat /tmp/trial"))
        .doesNotContain("status 0", "times as much", "Exception")
        .contains("olsrctl: ");
    eventually("the hook to let go", () -> !holdsAStation(0));
  }

  @Test
  @Order(6)
  void aDaemonKilledOnTheKernelsTurnOfATrialLeavesTheLinkToTheNext() throws IOException {
    vm.run("air snr 0 1 25");
    killInATrial("free");
    awaitNamedRates(0, 1, "VHT", 162, 260);
    vm.run("cp /tmp/0.log /tmp/killed.log; " + SANITIZED + "daemon 0 ''");
    awaitDaemons(0);
    awaitSteered(1, "VHT", 162, 260);
  }

  private void awaitNextHop(int sender, int via) throws IOException {
    awaitOutput(
        "on " + sender + " ip route show 10.0.0." + (sender + 3), "via 10.0.0." + (via + 1));
  }

  private void setReferenceOnTheRelays(String setting) throws IOException {
    vm.run("for n in 1 4; do reconfigure $n '' '" + setting + "'; done");
  }

  @Test
  @Order(7)
  void aReferenceRateOnOneNodeMovesAnIdleRouteToTwoFastHops() throws IOException {
    vm.run("for n in 0 3; do air snr $n $((n+1)) 45; air snr $((n+1)) $((n+2)) 45; done");
    vm.run("air snr 0 2 15; air snr 3 5 15; daemon 3 ''; daemon 4 ''; daemon 5 ''");
    awaitDaemons(3, 4, 5);
    for (int sender : SENDERS) {
      awaitOutput("on " + (sender + 1) + " ip route show 10.0.0." + (sender + 3), "via");
      awaitNextHop(sender, sender + 2);
    }
    setReferenceOnTheRelays("ReferenceRate 867");
    for (int sender : SENDERS) {
      awaitNextHop(sender, sender + 1);
    }
    assertThat(vm.run("cat /tmp/3.log")).containsOnlyOnce("wlan3: radio mode observing");
  }

  @Test
  @Order(8)
  void andABusyRouteToo() throws IOException {
    setReferenceOnTheRelays("");
    for (int sender : SENDERS) {
      awaitNextHop(sender, sender + 2);
      awaitNamedRates(sender, sender + 2, "VHT", 39, 98);
    }
    vm.run("send 0 2 600 1 & send 3 5 600 1 & true");
    setReferenceOnTheRelays("ReferenceRate 867");
    for (int sender : SENDERS) {
      awaitNextHop(sender, sender + 1);
    }
    for (int sender : SENDERS) {
      eventually(
          "all traffic of " + sender + " to take the relay for ten seconds",
          () -> {
            Air air = during("sleep 10");
            return air.between(sender + 1, sender + 2).frames() > 0
                && air.between(sender, sender + 2).frames() == 0;
          });
    }
    vm.run("end_traffic");
  }

  @Test
  @Order(9)
  void killingTheDaemonHandsItsStationsBackEvenInATrial() throws IOException {
    // The radios report 12 dB but carry any rate, which only minstrel_ht would find out at once.
    vm.run("for n in 2 3 4 5; do stop $n TERM; done; air snr 0 1 12 -33");
    eventually("a plan", () -> holdsAStation(0));
    killInATrial("held");
    awaitNamedRates(0, 1, "VHT80", 702, 867);

    eventually("a plan", () -> holdsAStation(1));
    vm.run("kill -STOP ${daemons[1]}; kill -9 $(hook_of 1); stop 1 KILL");
    eventually("the lease to end", () -> !holdsAStation(1));
    awaitNamedRates(1, 0, "VHT80", 702, 867);
    unloadWithoutComplaint();
  }
}
