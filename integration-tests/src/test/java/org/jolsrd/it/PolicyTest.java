package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Testbed;
import org.junit.jupiter.api.Test;

/** A node, a border router with BIRD and an uplink, and that router's BGP peer. */
class PolicyTest extends MeshTest {
  private static final String NODE = "Hna4 { 10.7.0.0/24 }" + ETH0;
  private static final String DYN_GW =
      "LoadPlugin \"olsrd_dyn_gw.so\" { PlParam \"checkinterval\" \"200\" }";
  private static final String PEER =
      """
      router id 10.5.0.2;
      protocol device {}
      protocol kernel { ipv4 { export where source = RTS_BGP; }; }
      protocol static {
        ipv4;
        route 172.20.1.0/24 blackhole; route 172.20.2.0/24 blackhole; route 172.20.9.0/24 blackhole;
      }
      protocol bgp {
        local as 65002; neighbor 10.5.0.1 as 65001; connect delay time 1;
        ipv4 { import all; export all; };
      }
      """;

  @Test
  void birdsRoutesAndAnUplinkBehindARuleReachANodeThatRefusesSome() throws IOException {
    Mesh mesh = chain(2);
    Host node = mesh.get(0);
    Host border = mesh.get(1);
    Host peer = testbed.host("peer");
    testbed.segment().attach(border, "eth1", "10.5.0.1/24").attach(peer, "eth0", "10.5.0.2/24");
    peer.shell("ip addr add 172.20.1.1/32 dev lo");
    border.shell("ip route add default via 10.5.0.2 table 50");
    String borderFile = example("RtProto 111") + DYN_GW + ETH0;
    Program daemon = border.startJolsrd(borderFile + "HnaFromKernel { Announce any protocol 111 }");
    node.startJolsrd(NODE + "HnaFilter { Refuse 172.20.2.0/24 from 10.0.0.2 }");
    Program peerBird = startBird(peer, PEER);
    startBird(border, example("router id 10.5.0.1;"));

    awaitRoute(node, "172.20.1.0/24", "via 10.0.0.2");
    awaitRoute(peer, "10.7.0.0/24", "via 10.5.0.1");
    awaitRoute(peer, "10.0.0.1", "via 10.5.0.1");
    eventually("the node to reach the peer", () -> node.pings("172.20.1.1"));
    eventually("all of the peer's routes", () -> announcedBy(border).size() >= 2);
    // Not the node's own network, though the last rule chooses the route to it.
    assertThat(announcedBy(border)).containsExactly("172.20.1.0/24", "172.20.2.0/24");
    eventuallyPasses(() -> assertThat(query(node, "hna").toString()).contains("\"refused\":true"));
    assertThat(node.route("172.20.2.0/24")).isEmpty();
    node.configure(NODE);
    query(node, "reload");
    awaitRoute(node, "172.20.2.0/24", "via 10.0.0.2");

    border.shell(
        "ip rule add priority 10 iif lo lookup 50 to 172.31.0.0/16; ip rule add priority 11 fwmark 1 lookup 50;"
            + " ip rule add priority 12 iif eth0 lookup 50 suppress_prefixlength 0");
    eventuallyPasses(
        () ->
            assertThat(query(border, "doctor").toString())
                .contains("table 50 has a route, but the policy rules"));
    assertThat(node.route("0.0.0.0/0")).isEmpty();
    border.shell("ip rule add priority 40000 iif eth0 lookup 50");
    awaitRoute(node, "0.0.0.0/0", "via 10.0.0.2");
    assertThat(border.olsrctl("policy"))
        .containsPattern("Announce 172.20.0.0/16 protocol bird +172.20.1.0/24, 172.20.2.0/24")
        .containsPattern("dyn_gw +0.0.0.0/0 +announced, by table 50");
    border.shell("ip rule add priority 39999 iif eth0 unreachable");
    awaitNoRoute(node, "0.0.0.0/0");

    border.shell(
        "ip route add blackhole 10.30.0.0/16 table 7; ip route add 10.31.0.0/16 dev eth1 table 7");
    border.configure(
        borderFile + "HnaFromKernel { Announce any table 7 blackhole Announce any table 7 }");
    query(border, "reload");
    awaitRoute(node, "10.30.0.0/16", "via 10.0.0.2");
    awaitRoute(node, "10.31.0.0/16", "via 10.0.0.2");
    peerBird.terminate();
    awaitNoRoute(node, "172.20.1.0/24");
    // The kernel drops the route without a word.
    border.shell("ip link set eth1 down");
    awaitNoRoute(node, "10.31.0.0/16");
    border.configure("RtProto 111" + ETH0);
    query(border, "reload");
    awaitNoRoute(node, "10.30.0.0/16");
    assertThat(daemon.output()).doesNotContain("WARN");
  }

  /** The manual's example that starts with this line. */
  private static String example(String firstLine) throws IOException {
    String manual = Files.readString(Testbed.root().resolve("docs/policy.md"));
    return manual.substring(manual.indexOf("    " + firstLine + "\n")).split("\n\n(?! )", 2)[0]
        + "\n";
  }

  private static Program startBird(Host host, String config) throws IOException {
    return host.start(
        "bird",
        "-f",
        "-s",
        host.file("bird.ctl").toString(),
        "-c",
        Files.writeString(host.file("bird"), config).toString());
  }

  private static List<String> announcedBy(Host border) throws IOException {
    return query(border, "hna").getAsJsonArray().asList().stream()
        .map(each -> each.getAsJsonObject())
        .filter(each -> each.get("originator").getAsString().equals("10.0.0.2"))
        .map(each -> each.get("network").getAsString())
        .toList();
  }
}
