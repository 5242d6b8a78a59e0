package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Interfaces as people set them up, and change them under a running daemon. */
class InterfacesTest extends MeshTest {
  @Test
  void addressesThatChangeTooFastToBeListedCostNoLinkAndAreCaughtUpWith() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    // So many that listing them takes several reads.
    host.shell(
        "seq 0 3999 | awk '{ print \"addr add 10.200.\" int($1 / 250) \".\" $1 % 250 \"/32 dev lo\" }' | ip -batch -");
    Program daemon = mesh.startAll(ETH0).get(0);
    awaitPing(host, "10.0.0.2");

    try (Program churn =
        host.start(
            "bash",
            "-c",
            "exec ip -batch - < <(yes $'addr add 10.201.0.1/32 dev lo\\naddr del 10.201.0.1/32 dev lo' | head -n 2000000)")) {
      daemon.awaitOutput("changed during each of 5 tries");
      host.shell("ip link set eth0 mtu 1492");
      assertThat(churn.isAlive()).isTrue();
    }

    daemon.awaitOutput("changed, MTU 1492");
    assertThat(daemon.output()).doesNotContain("eth0: down", "ERROR");
    awaitPing(host, "10.0.0.2");
  }

  @Test
  void noChangeThatLeavesTheAddressUsableCostsALink() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    Program daemon = mesh.startAll(ETH0).get(0);
    awaitPing(host, "10.0.0.2");
    host.shell("ip link set eth0 mtu 1492");
    daemon.awaitOutput("changed, MTU 1492");
    // The kernel drops our routes with the address. The new broadcast address is useless.
    host.shell(
        "printf 'addr flush dev eth0\\naddr add 10.0.0.1/32 brd 10.0.0.1 dev eth0\\n' | ip -batch -");
    daemon.awaitOutput("to 255.255.255.255");
    awaitPing(host, "10.0.0.2");
    long heard = counter(mesh.get(1), "packets_received");
    eventually("more HELLOs", () -> counter(mesh.get(1), "packets_received") > heard + 1);
    assertThat(daemon.output()).doesNotContain("down");
    host.shell("ip addr flush dev eth0");
    daemon.awaitOutput("eth0: down");
  }

  @Test
  void aDeviceAndItsAliasEachServeTheirOwnSubnet() throws IOException {
    Mesh mesh = chain(2);
    Host host = mesh.get(0);
    Host other = testbed.host("other");
    mesh.air().attach(other, "eth0", "10.1.0.3/24");
    host.shell("ip addr add 10.1.0.1/24 brd + dev eth0 label eth0:1");
    other.shell("ip addr add 10.9.0.3/32 dev lo");
    host.startJolsrd("Interface \"eth0\" {} Interface \"eth0:1\" {}");
    mesh.get(1).startJolsrd(ETH0);
    other.startJolsrd("MainIp 10.9.0.3" + ETH0);
    awaitRoute(other, "10.0.0.2", "via 10.1.0.1");
    awaitPing(mesh.get(1), "10.9.0.3");
    assertThat(query(host, "links").getAsJsonArray()).hasSize(2);
  }

  @Test
  void linkLocalAddressesCarryAMeshAndANewAddressDisplacesNone() throws IOException {
    Mesh mesh = mesh(Family.IPV6, 3).line(false);
    List<Program> daemons = new ArrayList<>();
    for (int i = 1; i <= 3; i++) {
      Host host = mesh.get(i - 1);
      host.shell("ip addr flush dev eth0 scope global; ip addr add fd01::" + i + " dev lo");
      daemons.add(
          host.startJolsrd(
              "IpVersion 6 MainIp fd01::" + i + " Interface \"eth0\" { IPv6Src fe80::/10 }"));
    }
    awaitRoute(mesh.get(0), "fd01::3", "via fe80::");
    awaitPing(mesh.get(0), "fd01::3");
    mesh.get(1).shell("ip addr add fe80::77/64 dev eth0 nodad; ip link set eth0 mtu 1400");
    daemons.get(1).awaitOutput("changed, MTU 1400");
    assertThat(daemons.get(1).output()).doesNotContain("down", "WARN");
  }

  @ParameterizedTest
  @EnumSource
  void theHostsOwnRoutesOutlastTheMeshs(Family family) throws IOException {
    Mesh mesh = mesh(family, 2);
    Host host = mesh.get(0);
    boolean ipv4 = family == Family.IPV4;
    String ip = ipv4 ? "ip -4 route " : "ip -6 route ";
    String net = ipv4 ? "10.0.0." : "fd00::";
    List<String> networks =
        ipv4
            ? List.of("0.0.0.0/0", "10.1.0.0/16", "10.2.0.0/16", "10.3.0.0/16")
            : List.of("::/0", "fd01::/16", "fd02::/16", "fd03::/16");
    String version = ipv4 ? "4" : "6";
    host.shell(ip + "add default via " + net + "99 metric 2");
    Program daemon = host.startJolsrd("IpVersion " + version + ETH0);
    mesh.get(1)
        .startJolsrd(
            "IpVersion "
                + version
                + " Hna"
                + version
                + " { "
                + String.join(" ", networks)
                + " }"
                + ETH0);
    for (String network : networks) {
      awaitRoute(host, network, "via " + net + "2 ");
    }
    host.shell(ip + "replace " + networks.get(1) + " via " + net + "2 metric 2");
    host.shell(ip + "append " + networks.get(2) + " via " + net + "99 metric 2");
    host.shell(ip + "replace blackhole " + networks.get(3) + " metric 2");
    for (String network : networks) {
      awaitRoute(host, network, "via " + net + "2 dev eth0 metric 3");
    }
    assertThat(daemon.terminate()).isZero();
    assertThat(host.routes(family))
        .map(line -> line.replaceAll(" dev \\w+| pref.*", ""))
        .containsOnly(
            "default via " + net + "99 metric 2",
            networks.get(1) + " via " + net + "2 metric 2",
            networks.get(2) + " via " + net + "99 metric 2",
            "blackhole " + networks.get(3) + " metric 2");
  }
}
