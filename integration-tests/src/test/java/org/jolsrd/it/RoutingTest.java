package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** Real pings across real daemons. */
class RoutingTest extends MeshTest {
  @Test
  void aChainRoutesEndToEndAndEveryPacketIsSoundToTshark() throws IOException {
    Mesh mesh = chain(4);
    Host tap = mesh.get(1);
    Program capture =
        tap.start(
            "dumpcap",
            "-q",
            "-i",
            "eth0",
            "-f",
            "udp port 698",
            "-c",
            "60",
            "-a",
            "duration:80",
            "-w",
            tap.file("pcap").toString());
    capture.awaitOutput("File:");
    testbed.segment().attach(mesh.get(0), "eth1", "10.0.9.1/24");
    mesh.get(0).startJolsrd("Hna4 { 192.168.1.0/24 } Interface \"eth0\" \"eth1\" {}");
    for (Host host : mesh.hosts().subList(1, 4)) {
      host.startJolsrd(ETH0);
    }
    awaitPing(mesh.get(0), "10.0.0.4");
    awaitRoute(mesh.get(0), "10.0.0.3", "via");
    assertThat(mesh.get(0).routes(Family.IPV4))
        .containsExactly(
            "10.0.0.2 via 10.0.0.2 dev eth0 metric 2 onlink",
            "10.0.0.3 via 10.0.0.2 dev eth0 metric 2 onlink",
            "10.0.0.4 via 10.0.0.2 dev eth0 metric 2 onlink");
    assertThat(mesh.get(0).olsrctl("routes"))
        .startsWith("DESTINATION  NEXT HOP  INTERFACE  HOPS  COST ")
        .containsPattern("10.0.0.4/32  10.0.0.2  eth0       3 ");
    assertThat(mesh.get(0).olsrctl("neighbors"))
        .containsPattern("10.0.0.2 +yes +yes .* 10.0.0.3\n");

    capture.awaitExit();
    String tshark = "tshark -r " + tap.file("pcap") + " 2>/dev/null ";
    assertThat(tap.shell(tshark + "-Y '_ws.malformed || _ws.expert.severity >= warning || !olsr'"))
        .isEmpty();
    assertThat(tap.shell(tshark + "-T fields -e olsr.message_type").strip().split("[,\n]", -1))
        .contains("3", "4", "201", "202", "221", "224")
        .isSubsetOf("3", "4", "201", "202", "221", "224", "225", "226", "227");
    assertThat(tap.shell(tshark + "-T fields -e ip.dsfield -e ip.dst -e udp.srcport").lines())
        .containsOnly("0xc0\t10.0.0.255\t698");
  }

  @Test
  void aRingHealsAroundASilentCutAndReturns() throws IOException {
    Mesh ring = mesh(Family.IPV4, 5).line(true);
    ring.startAll(ETH0);
    awaitRoute(ring.get(0), "10.0.0.3", "via 10.0.0.2");
    awaitPing(ring.get(0), "10.0.0.3");
    ring.air().cut(ring.get(1), ring.get(2));
    awaitRoute(ring.get(0), "10.0.0.3", "via 10.0.0.5");
    awaitPing(ring.get(0), "10.0.0.3");
    ring.air().setLoss(ring.get(1), ring.get(2), 0);
    awaitRoute(ring.get(0), "10.0.0.3", "via 10.0.0.2");
  }

  @Test
  void aRelayWithTwoInterfacesJoinsTwoNetworksAndOffersTheInternet() throws IOException {
    Mesh left = chain(2);
    Host gateway = testbed.host("gateway");
    testbed
        .segment()
        .attach(left.get(1), "eth1", "10.0.1.2/24")
        .attach(gateway, "eth0", "10.0.1.3/24");
    gateway.shell("ip addr add 192.0.2.1/32 dev lo && ip addr add 172.16.4.1/32 dev lo");
    left.get(0).startJolsrd(ETH0);
    left.get(1).startJolsrd("Interface \"eth0\" \"eth1\" {}");
    Program daemon = gateway.startJolsrd("Hna4 { 0.0.0.0/0 172.16.4.0 255.255.252.0 }" + ETH0);
    awaitPing(left.get(0), "10.0.1.2");
    awaitPing(left.get(0), "10.0.1.3");
    awaitRoute(left.get(0), "default", "default via 10.0.0.2 dev eth0 metric 2 onlink");
    awaitRoute(left.get(0), "172.16.4.0/22", "172.16.4.0/22 via 10.0.0.2 dev eth0 metric 2 onlink");
    assertThat(left.get(0).pings("192.0.2.1")).isTrue();
    assertThat(left.get(0).pings("172.16.4.1")).isTrue();
    daemon.terminate();
    awaitNoRoute(left.get(0), "default");
  }

  @Test
  void ipv6RunsBesideIpv4() throws IOException {
    Mesh mesh = mesh(Family.IPV6, 3).line(false);
    mesh.get(0).shell("ip addr add 10.0.0.1/32 dev eth0");
    started(mesh.get(0).startJolsrd(ETH0));
    mesh.get(0).startJolsrd("IpVersion 6" + ETH0);
    mesh.get(1).startJolsrd("IpVersion 6" + ETH0);
    mesh.get(2).startJolsrd("IpVersion 6 Hna6 { ::/0 fd10:4::/32 }" + ETH0);
    awaitPing(mesh.get(0), "fd00::3");
    awaitRoute(mesh.get(0), "::/0", "via");
    assertThat(mesh.get(0).routes(Family.IPV6))
        .containsExactly(
            "fd00::2 dev eth0 metric 2 pref medium",
            "fd00::3 via fd00::2 dev eth0 metric 2 onlink pref medium",
            "fd10:4::/32 via fd00::2 dev eth0 metric 2 onlink pref medium",
            "default via fd00::2 dev eth0 metric 2 onlink pref medium");
    assertThat(olsrctl(mesh.get(0), "-6", "routes").getAsJsonArray()).hasSize(4);
    assertThat(olsrctl(mesh.get(0), "-4", "routes").getAsJsonArray()).isEmpty();
  }

  @Test
  void aTunnelWithoutBroadcastCarriesRoutesAtItsFixedRate() throws IOException {
    assumeTrue(Files.isWritable(Path.of("/dev/net/tun")), "/dev/net/tun is closed to this user");
    Mesh carrier = chain(2);
    for (int i = 1; i <= 2; i++) {
      Host host = carrier.get(i - 1);
      host.start(
          "socat",
          "UDP-DATAGRAM:10.0.0." + (3 - i) + ":9000,bind=:9000",
          "TUN:10.8.0." + i + "/32,tun-name=tun0,iff-no-pi,iff-up");
      host.startJolsrd("Interface \"tun0\" { FixedRate 6 }");
    }
    awaitPing(carrier.get(0), "10.8.0.2");
    assertThat(carrier.get(0).run("ip", "link", "show", "tun0")).doesNotContain("BROADCAST");
    awaitLink(carrier.get(0), "10.8.0.2", "cost", "9.000");
  }

  @Test
  void anInterfaceMayComeLateGoDownBeRenumberedAndBeRecreated() throws IOException {
    Host steady = testbed.host("steady");
    Host host = testbed.host("host");
    Segment segment = testbed.segment().attach(steady, "eth0", "10.0.0.1/24");
    steady.startJolsrd(ETH0);
    started(host.startJolsrd(ETH0));
    segment.attach(host, "eth0", "10.0.0.2/24");
    awaitPing(host, "10.0.0.1");

    host.shell("ip link set eth0 down");
    eventually("the link to go", () -> link(host, "10.0.0.1").isEmpty());
    host.shell("ip link set eth0 up");
    awaitPing(host, "10.0.0.1");
    host.shell("printf 'link set eth0 down\\nlink set eth0 up\\n' | ip -batch -");
    awaitPing(host, "10.0.0.1");

    host.shell("ip addr flush dev eth0 && ip addr add 10.0.0.22/24 dev eth0");
    awaitPing(steady, "10.0.0.22");
    awaitNoRoute(steady, "10.0.0.2");

    host.shell("ip link del eth0");
    segment.attach(host, "eth0", "10.0.0.22/24");
    awaitPing(host, "10.0.0.1");
  }
}
