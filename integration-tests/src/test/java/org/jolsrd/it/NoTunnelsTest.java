package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** SmartGateway where the kernel makes no tunnels. GatewayTest has a kernel that does. */
class NoTunnelsTest extends MeshTest {
  @Test
  void theNodeWarnsOnceUsesThePlainRouteAndOffersNoTunnel() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 2);
    Host client = mesh.get(0);
    Host gateway = mesh.get(1);
    assumeTrue(
        client
            .shell("ip link add trial type ipip remote 10.0.0.9 || echo lacking")
            .contains("lacking"),
        "this kernel has ipip");
    gateway.shell("ip address add 192.0.2.1 dev lo");
    Path speeds = Files.writeString(gateway.file("speeds"), "upstream=2000\n");
    Program gatewayDaemon =
        gateway.startJolsrd(
            "SmartGateway yes Hna4 { 0.0.0.0/0 } LoadPlugin \"olsrd_sgwdynspeed.so\" { PlParam \"speedFile\" \"%s\" PlParam \"speedFilePeriod\" \"1000\" }"
                    .formatted(speeds)
                + ETH0);
    Program clientDaemon =
        client.startJolsrd("SmartGateway yes RtTableDefaultPriority 40000" + ETH0);
    awaitRoute(client, "default", "via 10.0.0.2 dev eth0 metric 2");
    eventually("a reply from beyond the mesh", () -> client.pings("192.0.2.1"));
    query(client, "reload");
    assertThat(client.shell("ip rule")).hasLineCount(3);
    assertThat(client.olsrctl("gateways"))
        .isEqualTo(
            "No tunnel: the kernel makes no tunnels.\nThe plain default route leads to 10.0.0.2.\n");
    assertThat(query(client, "doctor").toString()).contains("modprobe ipip");
    for (Program daemon : List.of(clientDaemon, gatewayDaemon)) {
      assertThat(daemon.output()).containsOnlyOnce("this node uses the plain default route");
    }
    Files.writeString(speeds, "upstream=0\n");
    awaitNoRoute(client, "default");
  }
}
