package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.netlink.Posix;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** An operator's questions. */
class OlsrctlTest extends MeshTest {
  @Test
  void whyDoesTrafficGoThatWay() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 3);
    Host host = mesh.get(0);
    EmulatedRadio radio = EmulatedRadioTest.triangle(mesh);
    radio.setSnr(mesh.get(1), mesh.get(2), 19);
    for (Host each : mesh.hosts()) {
      EmulatedRadioTest.startOnRadio(each);
    }
    eventuallyPasses(
        () ->
            assertThat(host.olsrctl("path", "10.0.0.3"))
                .matches(
                    """
        Path to 10.0.0.3/32, cost 2.5\\d+
        HOP  FROM      TO        COST
        1    10.0.0.1  10.0.0.2  1.0\\d+
        2    10.0.0.2  10.0.0.3  1.5\\d+  bottleneck
        Next best, cost \\S+, dearer by \\S+: 10.0.0.3
        """));
    assertThat(host.olsrctl("links"))
        .containsPattern(
            "10.0.0.2 +eth0 +sym +30.0 +54.0 +1.000 +1.000 +snr_map +\\S+ +\\S+ +0.01\\d+ ");
    assertThat(host.olsrctl("interfaces"))
        .containsPattern("eth0 +yes +10.0.0.1 +10.0.0.255 +mesh +2 +auto +pushing +snr_map +off");
    assertThat(host.olsrctl("topology")).hasLineCount(7);
    assertThat(host.olsrctl("status")).contains("neighbors            2\n");
    assertThat(doctor(host)).isEqualTo("Nothing is wrong.\n");

    host.shell("ip route add 10.0.0.3 dev lo metric 1");
    assertThat(host.olsrctl("routes", "10.0.0.3")).hasLineCount(2).contains("overridden");
    assertThat(host.olsrctl("routes", "10.0.0.0/24")).hasLineCount(3).doesNotContain("\u001b");
    assertThat(host.shell("TERM=xterm script -qec '" + olsrctl() + " routes' /dev/null </dev/null"))
        .contains("\u001b[31m10.0.0.3/32");
    assertThatThrownBy(() -> host.olsrctl("path", "192.0.2.1"))
        .hasMessageEndingWith("olsrctl: no route matches 192.0.2.1");

    Program monitor = host.start(olsrctl(), "monitor");
    monitor.awaitOutput("watching");
    eventually(
        "a change of rate to be told",
        () -> {
          radio.setSnr(host, mesh.get(1), radio.rate(host, mesh.get(1)).mbps() == 54 ? 19 : 30);
          return monitor.output().contains("Mb/s: the SNR went from");
        });
    radio.setSnr(host, mesh.get(1), -30);
    eventuallyPasses(
        () ->
            assertThat(monitor.output())
                .contains("neighbor  10.0.0.2  unusable on eth0: ")
                .containsPattern(
                    "route     10.0.0.3/32  via 10.0.0.3 on eth0, 1 hop.*: the path via 10.0.0.2 broke or grew dearer"));
  }

  @Test
  void aLearntMapOutlastsARestartAndSeedsAnotherNode() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host host = mesh.get(0);
    EmulatedRadio radio = EmulatedRadio.start(mesh.air(), mesh.hosts());
    radio.setSnr(host, mesh.get(1), 6);
    Program first = EmulatedRadioTest.startOnRadio(host);
    EmulatedRadioTest.startOnRadio(mesh.get(1));
    awaitPing(host, "10.0.0.2");
    assertThat(taughtCells(mesh.get(1), "10.0.0.1")).isZero();
    host.shell("ping -q -i0.01 -c100 -s1400 10.0.0.2 || true");
    eventually("the map to learn", () -> taughtCells(host, "10.0.0.2") > 0);
    assertThat(host.olsrctl("snr-map", "10.0.0.2"))
        .hasLineCount(15)
        .contains("| in use", "^ now 6.0 dB");
    first.terminate();
    EmulatedRadioTest.startOnRadio(host);
    eventuallyPasses(() -> assertThat(taughtCells(host, "10.0.0.2")).isPositive());

    String exported = host.olsrctl("snr-map", "10.0.0.2", "--export");
    Path file = Files.writeString(host.file("map"), exported);
    assertThat(mesh.get(1).olsrctl("snr-map", "10.0.0.1", "--import", file.toString()))
        .isEqualTo("Imported.\n");
    assertThat(
            mesh.get(1)
                .olsrctl("snr-map", "10.0.0.1", "--export")
                .lines()
                .filter(line -> line.matches("\\d.*")))
        .isEqualTo(exported.lines().filter(line -> line.matches("\\d.*")).toList());
    Files.writeString(file, exported.substring(0, exported.length() / 2));
    assertThatThrownBy(() -> host.olsrctl("snr-map", "--import", file.toString()))
        .hasMessageContaining("cut short");
  }

  private static long taughtCells(Host host, String neighbor) throws IOException {
    return host.olsrctl("snr-map", neighbor, "--export")
        .lines()
        .filter(line -> line.matches("\\d.*"))
        .count();
  }

  @Test
  void theDoctorNamesTheSilentFailures() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 6);
    Host host = mesh.get(0);
    testbed.segment().attach(host, "eth1", "10.0.1.1/24");
    mesh.get(1)
        .shell(
            "nft 'add table ip t; add chain ip t in { type filter hook input priority 0; }; add rule ip t in udp dport 698 drop'");
    mesh.get(5).shell("ip addr flush dev eth0; ip addr add 10.0.0.5/24 brd + dev eth0");
    started(
        host.startJolsrd(
            "Interface \"eth0\" \"eth9\" {} Interface \"eth1\" { RadioSocket \"/nonexistent\" }"));
    mesh.get(2).startJolsrd("LinkQualityLevel 0" + ETH0);
    mesh.get(3).startJolsrd("LinkQualityAlgorithm \"snr_map_ffeth\"" + ETH0);
    for (int i : List.of(1, 4, 5)) {
      mesh.get(i).startJolsrd(ETH0);
    }
    host.shell("echo 0 >/proc/sys/net/ipv4/ip_forward");
    eventuallyPasses(
        () ->
            assertThat(doctor(host))
                .contains(
                    "10.0.0.2 is one-way",
                    "10.0.0.3 uses another LinkQualityLevel",
                    "10.0.0.4 uses the etx_ffeth layout",
                    "10.0.0.5 is the address of two nodes",
                    "forwarding is off",
                    "eth1: nothing is heard on UDP port 698",
                    "eth9 is missing",
                    "eth1: the radio's hook does not answer"));
    assertThat(host.start(olsrctl(), "doctor").awaitExit()).isOne();
  }

  @Test
  void otherUsersMayReadButNotChange() throws IOException {
    assumeTrue(
        Files.readString(Path.of("/proc/self/uid_map")).contains("4294967295")
            && Posix.userId() == 0,
        "a second user needs root");
    Host host = chain(1).get(0);
    started(host.startJolsrd(ETH0));
    String asNobody =
        " | setpriv --reuid=65534 --regid=65534 --clear-groups socat -t20 - ABSTRACT-CONNECT:jolsrd-ipv4";
    assertThat(host.shell("echo status" + asNobody)).contains("10.0.0.1");
    for (String change : List.of("reload", "restart", "import-maps x", "trial 20 10.0.0.2")) {
      assertThat(host.shell("echo " + change + asNobody))
          .contains("only root or the daemon's own user");
    }
  }
}
