package org.jolsrd.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;

/** The plugins that act. */
class PluginsTest extends MeshTest {
  static String nameservice(Host host, String parameters) {
    return "LoadPlugin \"olsrd_nameservice.so.0.4\" { PlParam \"suffix\" \".olsr\" PlParam \"filewrite-interval\" \"1\" PlParam \"interval\" \"2\" "
        + Stream.of("hosts", "services", "macs", "resolv", "latlon")
            .map(kind -> "PlParam \"" + kind + "-file\" \"" + host.file(kind) + "\" ")
            .collect(joining())
        + parameters.replace('\'', '"')
        + " }\n";
  }

  static String content(Path file) throws IOException {
    return Files.exists(file) ? Files.readString(file) : "";
  }

  @Test
  void namesReachTheFilesAndUsersAreToldOnlyOfChanges() throws IOException {
    Mesh mesh = chain(3);
    Host host = mesh.get(0);
    // A shell cannot trap a signal that came ignored, as under nohup.
    Program dnsmasq =
        host.start(
            "env",
            "--default-signal=HUP",
            "sh",
            "-c",
            "trap 'echo reread' HUP; echo $$ >"
                + host.file("pid")
                + "; echo ready; while :; do sleep 0.1; done");
    dnsmasq.awaitOutput("ready");
    host.startJolsrd(
        nameservice(
                host,
                "PlParam 'name' 'one' PlParam 'sighup-pid-file' '"
                    + host.file("pid")
                    + "' PlParam 'name-change-script' 'echo >>"
                    + host.file("runs")
                    + "'")
            + ETH0);
    mesh.get(1)
        .startJolsrd("LoadPlugin \"olsrd_pgraph.so.1.1\" {}" + ETH0)
        .awaitOutput("the plugin pgraph is not built in");
    mesh.get(2)
        .startJolsrd(
            "Hna4 { 192.168.3.0/24 }"
                + nameservice(
                    mesh.get(2),
                    "PlParam 'name' 'three' PlParam '192.168.3.7' 'printer' PlParam '192.168.9.9' 'foreign' PlParam 'dns-server' '' PlParam 'lat' '-33.9' PlParam 'lon' '18.4'"
                        + " PlParam 'service' 'http://three.olsr:80|tcp|a page' PlParam 'mac' '02:00:00:00:01:01,1'")
                + ETH0);
    eventuallyPasses(
        () -> {
          assertThat(content(host.file("hosts")))
              .contains(
                  "10.0.0.1\tone.olsr\t# myself\n10.0.0.3\tthree.olsr\t# 10.0.0.3\n192.168.3.7\tprinter.olsr\t# 10.0.0.3\n")
              .doesNotContain("foreign");
          assertThat(content(host.file("services")))
              .contains("http://three.olsr:80|tcp|a page\t\t#10.0.0.3\n");
          assertThat(content(host.file("macs")))
              .containsOnlyOnce("02:00:00:00:01:01,1\t\t#10.0.0.3\n");
          assertThat(content(host.file("resolv"))).contains("nameserver 10.0.0.3\n");
          assertThat(content(host.file("latlon")))
              .contains("Node('10.0.0.3',-33.900000,18.400000,0,'0.0.0.0','three');");
          assertThat(dnsmasq.output()).contains("reread");
        });
    assertThat(host.olsrctl("path", "three.olsr")).contains("10.0.0.3 (three)");
    long relayed = counter(mesh.get(1), "messages_relayed");
    eventually(
        "the names to be repeated", () -> counter(mesh.get(1), "messages_relayed") > relayed + 12);
    assertThat(content(host.file("runs")))
        .as("once for its own name, once for the others")
        .hasSizeBetween(1, 2);
  }

  @Test
  void dynGwOffersAnUplinkOnlyWhileItWorks() throws IOException {
    Mesh mesh = chain(3);
    Host gateway = mesh.get(1);
    Host provider = testbed.host("provider");
    Segment uplink =
        testbed
            .segment()
            .attach(gateway, "wan", "192.0.2.2/24")
            .attach(provider, "eth0", "192.0.2.1/24");
    gateway.shell("ip route add default via 192.0.2.1");
    gateway.startJolsrd(
        "LoadPlugin \"olsrd_dyn_gw.so.0.5\" { PlParam \"Ping\" \"192.0.2.1\" PlParam \"Interval\" \"1\" PlParam \"PingCmd\" \"ping -c1 -W1 %s\" }"
            + ETH0);
    Program client = mesh.get(0).startJolsrd("LoadPlugin \"olsrd_dyn_gw_plain.so.0.4\" {}" + ETH0);
    mesh.get(2)
        .startJolsrd(
            "LoadPlugin \"olsrd_filtergw.so.0.1\" { PlParam \"originator\" \"10.0.0.2\" }" + ETH0);
    awaitRoute(mesh.get(0), "default", "via 10.0.0.2");
    awaitPing(mesh.get(2), "10.0.0.1");
    uplink.cut(gateway, provider);
    awaitNoRoute(mesh.get(0), "default");
    assertThat(client.output()).as("a route into the mesh is no uplink").doesNotContain("offering");

    mesh.get(0).shell("ip route add default dev lo");
    awaitRoute(mesh.get(2), "default", "via 10.0.0.2");
    uplink.setLoss(gateway, provider, 0);
    eventually("both offers", () -> olsrctl(mesh.get(0), "hna").getAsJsonArray().size() == 2);
    assertThat(mesh.get(2).olsrctl("hna")).contains("10.0.0.1").doesNotContain("10.0.0.2");
  }

  @Test
  void theWatchdogBeatsAndArpRefreshFillsTheCache() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 3);
    Host host = mesh.get(0);
    host.shell("ip neigh add 10.0.0.3 lladdr 02:00:00:00:99:99 dev eth0 nud permanent");
    Program daemon =
        host.startJolsrd(
            "LoadPlugin \"olsrd_arprefresh.so.0.1\" {} LoadPlugin \"olsrd_watchdog.so.0.1\" { PlParam \"interval\" \"1\" PlParam \"file\" \""
                + host.file("dog")
                + "\" }"
                + ETH0);
    mesh.get(2).startJolsrd(ETH0);
    awaitRoute(host, "10.0.0.3", "via");
    mesh.get(1).startJolsrd(ETH0);
    eventuallyPasses(
        () ->
            assertThat(host.shell("ip neigh"))
                .contains(
                    "10.0.0.2 dev eth0 lladdr " + mesh.air().mac(mesh.get(1)) + " REACHABLE",
                    "99:99 PERMANENT"));
    String first = content(host.file("dog"));
    assertThat(first).matches("\\d{10}\n");
    eventually("the next beat", () -> !content(host.file("dog")).equals(first));
    assertThat(daemon.terminate()).isZero();
  }
}
