package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** Restarts and reloads under a running ping. */
class RestartTest extends MeshTest {

  @Test
  void aKilledRelayAdoptsItsOwnRoutesAndOnlyThose() throws IOException {
    Mesh mesh = chain(4);
    Host relay = mesh.get(1);
    relay.shell("ip route add 198.51.100.0/24 via 10.0.0.1 dev eth0 metric 2 onlink");
    mesh.get(0).startJolsrd(ETH0);
    Program first = relay.startJolsrd(ETH0);
    mesh.get(2).startJolsrd(ETH0);
    Program leaver = mesh.get(3).startJolsrd("Hna4 { 192.168.4.0/24 }" + ETH0);
    awaitRoute(relay, "192.168.4.0/24", "via");
    awaitLink(relay, "10.0.0.3", "cost", "1.000");
    SteadyPing stream = new SteadyPing(mesh.get(0), "10.0.0.3");
    first.kill();
    leaver.terminate();
    Program second = relay.startJolsrd(ETH0);
    second.awaitOutput("adopted 4 routes");
    awaitNoRoute(relay, "192.168.4.0/24");
    stream.assertWhole();
    assertThat(second.terminate()).isZero();
    assertThat(relay.routes(Family.IPV4))
        .containsExactly("198.51.100.0/24 via 10.0.0.1 dev eth0 metric 2 onlink");
    assertThat(relay.shell("cat /proc/sys/net/ipv4/ip_forward"))
        .as("as it was before the first start")
        .isEqualTo("0\n");
  }

  @Test
  void reloadsAndAGracefulRestartLoseNoPacket() throws IOException {
    Mesh mesh = chain(3);
    Host relay = mesh.get(1);
    Host extra = testbed.host("extra");
    testbed.segment().attach(relay, "eth1", "10.0.1.2/24").attach(extra, "eth0", "10.0.1.9/24");
    Program daemon = relay.startJolsrd("Hna4 { 192.168.1.0/24 }" + ETH0);
    for (Host host : List.of(mesh.get(0), mesh.get(2), extra)) {
      host.startJolsrd(ETH0);
    }
    awaitRoute(mesh.get(0), "192.168.1.0/24", "via");
    SteadyPing stream = new SteadyPing(mesh.get(0), "10.0.0.3");

    String second =
        "Hna4 { 192.168.2.0/24 } Interface \"eth0\" { LinkQualityMult 10.0.0.3 0.4 }" + TXTINFO;
    relay.configure(second + "Interface \"eth1\" {}");
    daemon.signal("HUP");
    awaitNoRoute(mesh.get(0), "192.168.1.0/24");
    awaitRoute(mesh.get(0), "192.168.2.0/24", "via");
    awaitPing(mesh.get(0), "10.0.1.9");
    awaitLink(relay, "10.0.0.3", "lq", "0.400");

    Map<String, String> refused =
        Map.of(
            second + "Willingness 9",
            "Willingness must be",
            second + "FIBMetric \"correct\"",
            "olsrctl restart applies it",
            "LoadPlugin \"olsrd_jsoninfo.so\" { PlParam \"listen\" \"192.0.2.99\" }" + ETH0,
            "cannot listen");
    for (Map.Entry<String, String> file : refused.entrySet()) {
      relay.configure(file.getKey());
      assertThatThrownBy(() -> relay.olsrctl("reload"))
          .hasMessageContaining("the old configuration runs on")
          .hasMessageContaining(file.getValue());
      assertThat(ask(relay, 2006, "/int")).contains("eth1\tUP");
    }
    relay.configure(second);
    assertThat(relay.olsrctl("reload")).isEqualTo("Reloaded.\n");
    awaitNoRoute(extra, "10.0.0.1");

    relay.configure(second + "FIBMetric \"correct\"");
    relay.olsrctl("restart");
    daemon.awaitOutput("adopted 2 routes");
    awaitRoute(relay, "10.0.0.3", "metric 1 ");
    assertThat(olsrctl(relay, "status").getAsJsonObject().get("pid").getAsLong())
        .isEqualTo(daemon.pid());
    stream.assertWhole();
    assertThat(daemon.terminate()).isZero();
    assertThat(relay.routes(Family.IPV4)).isEmpty();
  }

  @Test
  void aGracefulRestartAsksTheNeighborsForPatience() throws IOException {
    Mesh mesh = chain(2);
    Host node = mesh.get(0);
    Host neighbor = mesh.get(1);
    Path real = Path.of(jolsrd());
    Path launcher = Files.createSymbolicLink(node.file("jolsrd"), real);
    Program daemon =
        node.start(launcher.toString(), "-f", node.configure(ETH0).toString(), "-nofork");
    neighbor.startJolsrd(ETH0 + "LoadPlugin \"olsrd_jsoninfo.so\" {}");
    awaitPing(neighbor, "10.0.0.1");
    // The new version starts only when it is let.
    Path gate = node.file("gate");
    node.run("mkfifo", gate.toString());
    Files.delete(launcher);
    Files.writeString(launcher, "#!/bin/sh\nread _ <'" + gate + "'\nexec '" + real + "' \"$@\"\n");
    node.run("chmod", "+x", launcher.toString());

    node.olsrctl("restart");
    eventually(
        "a longer HELLO interval",
        () -> ask(neighbor, 9090, "/links").matches("(?s).*\"lossHelloInterval\": ?8000\\b.*"));
    Files.writeString(gate, "\n");

    daemon.awaitOutput("adopted 1 routes");
    eventually(
        "the usual HELLO interval",
        () -> ask(neighbor, 9090, "/links").matches("(?s).*\"lossHelloInterval\": ?2000\\b.*"));
  }
}
