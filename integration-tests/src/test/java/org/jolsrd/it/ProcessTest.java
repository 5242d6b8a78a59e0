package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** How the daemon starts, fails and stops, and what it leaves behind. */
class ProcessTest extends MeshTest {
  private static final String STATE =
      "cd /proc/sys/net/ipv4; cat ip_forward conf/all/rp_filter conf/eth0/rp_filter conf/all/send_redirects conf/eth0/send_redirects;"
          + "ip rule; ip -4 route show table all; ip -4 addr show lo";

  @Test
  void sigtermUndoesEverything() throws IOException {
    Mesh mesh = chain(3);
    Host host = mesh.get(0);
    host.shell(
        "echo 1 >/proc/sys/net/ipv4/conf/eth0/rp_filter; ip route add 198.51.100.0/24 via 10.0.0.2 metric 2");
    String before = host.shell(STATE);
    Path config =
        host.configure(
            "RtProto 100 RtTable 111 RtTableDefault 112 RtTablePriority 100 RtTableDefaultOlsrPriority 110 RtTableDefaultPriority 120 FIBMetricDefault 7 SrcIpRoutes yes");
    Program daemon =
        started(
            host.start(
                jolsrd(),
                "-d",
                "0",
                "-nofork",
                "-i",
                "eth0",
                "-pidfile",
                host.file("pid").toString(),
                "-f",
                config.toString()));
    mesh.get(1).startJolsrd("FIBMetric \"correct\"" + ETH0);
    mesh.get(2).startJolsrd("Hna4 { 0.0.0.0/0 } FIBMetric \"approx\"" + ETH0);
    eventually(
        "a default route",
        () ->
            host.shell(STATE)
                .contains(
                    "default via 10.0.0.2 dev eth0 table 112 proto 100 src 10.0.0.1 metric 7 onlink"));
    assertThat(host.shell(STATE))
        .startsWith("1\n0\n0\n0\n0\n")
        .contains(
            "10.0.0.3 via 10.0.0.2 dev eth0 table 111 proto 100 src 10.0.0.1 metric 7 onlink",
            "100:\tfrom all lookup 111",
            "110:\tfrom all iif eth0 lookup 112",
            "120:\tfrom all lookup 112",
            "10.0.0.1/32 scope global lo:olsr");
    assertThat(host.file("pid")).hasContent(String.valueOf(daemon.pid()));
    awaitRoute(mesh.get(1), "default", "metric 1 ");
    awaitRoute(mesh.get(2), "10.0.0.1", "metric 2 ");

    assertThat(daemon.terminate()).isZero();
    assertThat(host.shell(STATE)).isEqualTo(before);
    awaitNoRoute(mesh.get(2), "10.0.0.1");
  }

  @Test
  void aReloadThatTheHostRefusesIsUndone() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    testbed.segment().attach(host, "eth1", "10.0.1.1/24");
    host.shell("echo 1 >/proc/sys/net/ipv4/ip_forward");
    String old = "SetIpForward no Hna4 { 192.0.2.0/24 } Interface \"eth0\" {}" + TXTINFO;
    Program daemon = started(host.startJolsrd(old));
    mesh.get(1).startJolsrd(ETH0);
    awaitRoute(mesh.get(1), "192.0.2.0/24", "via 10.0.0.1");

    host.shell("echo 0 >/proc/sys/net/ipv4/ip_forward");
    host.configure(
        "SetIpForward no Hna4 { 198.51.100.0/24 } Interface \"eth0\" \"eth1\" {}"
            + " LoadPlugin \"olsrd_jsoninfo.so\" {}");
    daemon.signal("HUP");
    daemon.awaitOutput("not reloaded, the old configuration runs on: forwarding is off");

    assertThat(query(host, "hna").toString()).contains("192.0.2.0").doesNotContain("198.51.100");
    assertThat(query(host, "interfaces").toString()).contains("eth0").doesNotContain("eth1");
    assertThat(host.shell("ss -Hltn")).contains(":2006 ").doesNotContain(":9090 ");
    assertThat(mesh.get(1).routes(Family.IPV4))
        .anyMatch(route -> route.startsWith("192.0.2.0/24"))
        .noneMatch(route -> route.startsWith("198.51.100.0/24"));

    host.shell("echo 1 >/proc/sys/net/ipv4/ip_forward");
    daemon.signal("HUP");
    awaitRoute(mesh.get(1), "198.51.100.0/24", "via 10.0.0.1");
    assertThat(host.shell("ss -Hltn")).contains(":9090 ").doesNotContain(":2006 ");
  }

  @Test
  void aBadFileTouchesNothing() throws IOException {
    Host host = chain(1).get(0);
    String before = host.shell(STATE);
    Program daemon = host.startJolsrd(ETH0 + "MprCoverage 99");
    assertThat(daemon.awaitExit()).isOne();
    assertThat(daemon.output())
        .isEqualTo(
            "jolsrd: "
                + host.file("conf")
                + ":3: MprCoverage must be a whole number from 1 to 20, not '99'\n");
    assertThat(host.shell(STATE)).isEqualTo(before);
  }

  @Test
  void missingPrivilegesAreNamed() throws IOException {
    Program daemon =
        chain(1)
            .get(0)
            .start(
                "setpriv",
                "--bounding-set=-net_admin,-net_bind_service",
                "--inh-caps=-all",
                jolsrd(),
                "-f",
                "/dev/null",
                "-i",
                "eth0");
    assertThat(daemon.awaitExit()).isOne();
    assertThat(daemon.output())
        .hasLineCount(1)
        .contains("run as root", "CAP_NET_ADMIN", "CAP_NET_BIND_SERVICE");
  }

  @Test
  void aSecondDaemonOnAnInterfaceIsRefusedAndHarmsNothing() throws IOException {
    Host host = chain(1).get(0);
    started(host.startJolsrd(ETH0));
    String before = host.shell(STATE);
    Program second = host.startJolsrd(ETH0);
    assertThat(second.awaitExit()).isOne();
    assertThat(second.output())
        .contains("cannot open UDP port 698 on eth0: Address already in use");
    assertThat(host.shell(STATE)).isEqualTo(before);
  }

  @Test
  void malformedPacketsAreCountedAndLoggedOnce() throws IOException {
    Mesh mesh = chain(2);
    Program daemon = started(mesh.get(0).startJolsrd(ETH0));
    mesh.get(1)
        .shell(
            "for i in 1 2 3; do echo 'this is no OLSR packet' | socat -u - UDP:10.0.0.1:698; done");
    eventually(
        "three drops",
        () ->
            olsrctl(mesh.get(0), "counters").getAsJsonObject().get("malformed_packets").getAsInt()
                == 3);
    assertThat(daemon.output()).containsOnlyOnce("10.0.0.2 sends malformed packets");
  }

  @Test
  void olsrctlWithoutADaemonSaysSoInOneLine() throws IOException {
    Program olsrctl =
        testbed.host("empty").start(Testbed.root().resolve("bin/olsrctl").toString(), "routes");
    assertThat(olsrctl.awaitExit()).isEqualTo(3);
    assertThat(olsrctl.output())
        .isEqualTo("olsrctl: no jolsrd is running in this network namespace\n");
  }
}
