package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.junit.jupiter.api.Test;

/** Two nodes, and tunnels between them that come and go. Only one file ever says what they cost. */
class TunnelsTest extends MeshTest {
  private static final String TIMED =
      "Interface \"wg*\" { RttPenalty yes RttMin 0.15 RttMax 0.25 }\n";

  @Test
  void theNearTunnelWinsUntilOneLineMakesItTheBackup() throws IOException {
    Host a = testbed.host("a");
    Host b = testbed.host("b");
    Path keys = Files.writeString(a.file("keys"), "0123456789abcdef".repeat(4) + "\n");
    a.shell("chmod 600 " + keys + "; ip addr add 10.9.0.1/32 dev lo");
    b.shell("ip addr add 10.9.0.2/32 dev lo");
    String head = "MainIp 10.9.0.1 InterfaceDefaults { AuthKeyFile \"" + keys + "\" }\n";
    Program daemon = a.startJolsrd(head + TIMED);
    started(b.startJolsrd("MainIp 10.9.0.2 Interface \"wg?\" { AuthKeyFile \"" + keys + "\" }"));
    assertThat(query(a, "doctor").toString()).contains("no interface matches wg*");

    Program far = farTunnel(a, b);
    awaitRoute(b, "10.9.0.1", "dev wg1");
    awaitLink(b, "10.1.0.1", "rtt_cost", "1.500");
    assertThat(link(b, "10.1.0.1").get("rtt_ms").getAsDouble()).isGreaterThan(200);
    assertThat(counter(b, "authentic_packets")).isPositive();

    testbed.segment().attach(a, "wg2", "10.2.0.1/24").attach(b, "wg2", "10.2.0.2/24");
    awaitRoute(a, "10.9.0.2", "dev wg2");
    awaitRoute(b, "10.9.0.1", "dev wg2");
    // A veth device claims 10 Gb/s.
    assertThat(link(a, "10.2.0.2").get("origin").getAsString()).isEqualTo("reception");

    a.configure(head + TIMED + "Interface \"wg2\" { FixedRate 10.2.0.2 0.5 }");
    query(a, "reload");
    awaitRoute(a, "10.9.0.2", "dev wg1");
    awaitRoute(b, "10.9.0.1", "dev wg1");
    // A HELLO can move the route before a beacon has told the rate.
    eventually(
        "the rate", () -> !link(b, "10.2.0.1").get("origin").getAsString().equals("reception"));
    assertThat(b.olsrctl("links"))
        .containsPattern("10.2.0.1 +wg2 .* 0.5 .* neighbor ")
        .containsPattern("10.1.0.1 +wg1 .* reception .* 1.500");

    far.terminate();
    awaitRoute(a, "10.9.0.2", "dev wg2");
    awaitRoute(b, "10.9.0.1", "dev wg2");
    assertThat(query(a, "interfaces").toString()).contains("wg2").doesNotContain("wg1");

    a.configure(head + "Interface \"wg*\" { PortSpeed yes }");
    query(a, "reload");
    awaitLink(a, "10.2.0.2", "origin", "\"port_speed\"");
    assertThat(link(a, "10.2.0.2").get("rate_mbps").getAsDouble()).isEqualTo(10_000);
    awaitLink(b, "10.2.0.1", "origin", "\"reception\"");
    assertThat(daemon.output()).containsOnlyOnce("wg2: up").doesNotContain("wg2: down");
  }

  /** Joins the hosts by wg1, with 0.3 s of delay. Not every kernel has netem. Returns a's end. */
  private static Program farTunnel(Host a, Host b) throws IOException {
    a.start(
        "socat",
        "-u",
        "UNIX-RECVFROM:" + a.file("far") + ",fork",
        "SYSTEM:sleep 0.3; socat -u - UNIX-SENDTO\\:" + b.file("end"));
    Program end = tunnelEnd(a, a.file("far"));
    tunnelEnd(b, a.file("end"));
    eventually("the relay", () -> Files.exists(a.file("far")));
    a.shell("ip addr add 10.1.0.1/24 brd + dev wg1; ip link set wg1 up");
    b.shell("ip addr add 10.1.0.2/24 brd + dev wg1; ip link set wg1 up");
    return end;
  }

  private static Program tunnelEnd(Host host, Path peer) throws IOException {
    Program end =
        host.start(
            "socat",
            "TUN,tun-name=wg1,iff-no-pi",
            "UNIX-RECV:" + host.file("end") + "!!UNIX-SENDTO:" + peer);
    eventually("the tunnel", () -> Files.exists(host.file("end")));
    return end;
  }
}
