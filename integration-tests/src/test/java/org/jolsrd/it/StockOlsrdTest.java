package org.jolsrd.it;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.lab.netns.EmulatedRadio;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Side by side with olsr.org's olsrd. */
class StockOlsrdTest extends MeshTest {
  /** Stock defaults, but for the pace: its estimator needs some twenty packets to trust a link. */
  private static final String BRISK = "\nInterfaceDefaults { HelloInterval 0.5 TcInterval 1.0 }\n";

  private StockOlsrd stock;

  @BeforeEach
  void findOlsrd() {
    stock = StockOlsrd.find().orElse(null);
    assumeTrue(stock != null, "OLSRD_REFERENCE does not name a folder with a built olsrd");
  }

  /** Nodes 1, 3 and 5 are ours. */
  private Mesh alternating(Family family, String ours, String theirs) throws IOException {
    Mesh mesh = mesh(family, 5).line(false);
    for (int i = 0; i < 5; i++) {
      if (i % 2 == 0) {
        mesh.get(i).startJolsrd(ours + ETH0);
      } else {
        stock.start(mesh.get(i), theirs + ETH0);
      }
    }
    return mesh;
  }

  private static void awaitAllRoutes(Family family, List<Host> hosts, int count)
      throws IOException {
    for (Host host : hosts) {
      eventually(host + " to have " + count + " routes", () -> host.routes(family).size() == count);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "IPV4|''|''",
        "IPV4|LinkQualityAlgorithm \"snr_map_ffeth\"|LinkQualityAlgorithm \"etx_ffeth\"",
        "IPV4|LinkQualityAlgorithm \"etx_ffeth\"|LinkQualityAlgorithm \"etx_ffeth\"",
        "IPV4|LinkQualityAlgorithm \"etx_float\"|LinkQualityAlgorithm \"etx_fpm\"",
        "IPV6|IpVersion 6|IpVersion 6"
      })
  void alternatingChainsRouteEndToEnd(Family family, String ours, String theirs)
      throws IOException {
    Mesh mesh = alternating(family, ours, theirs);
    awaitAllRoutes(family, mesh.hosts(), 4);
    awaitPing(mesh.get(0), family == Family.IPV4 ? "10.0.0.5" : "fd00::5");
  }

  @Test
  void atLevelZeroOurNodesHoldEveryRoute() throws IOException {
    Mesh mesh = alternating(Family.IPV4, "LinkQualityLevel 0", "LinkQualityLevel 0");
    awaitAllRoutes(Family.IPV4, List.of(mesh.get(0), mesh.get(2), mesh.get(4)), 4);
  }

  @Test
  void aStockNodeTakesTheFastDetourThatWeAdvertise() throws IOException {
    Mesh mesh = mesh(Family.IPV4, 3);
    EmulatedRadio radio = EmulatedRadioTest.triangle(mesh);
    stock.start(mesh.get(0), BRISK + ETH0);
    radio.setHook(mesh.get(2), EmulatedRadio.HookState.DEAD);
    EmulatedRadioTest.startOnRadio(mesh.get(1));
    EmulatedRadioTest.startOnRadio(mesh.get(2));
    awaitRoute(mesh.get(0), "10.0.0.3", "via 10.0.0.3");
    radio.setHook(mesh.get(2), EmulatedRadio.HookState.RUNNING);
    awaitLink(mesh.get(2), "10.0.0.1", "mac", '"' + mesh.air().mac(mesh.get(0)).toString() + '"');
    awaitRoute(mesh.get(0), "10.0.0.3", "via 10.0.0.2");
    awaitPing(mesh.get(0), "10.0.0.3");
  }

  @Test
  void stockReassemblesOurFragmentsAndHearsOurFarewell() throws IOException {
    Mesh star = mesh(Family.IPV4, 1);
    Host hub = star.get(0);
    List<Host> leaves = new ArrayList<>();
    List<String> addresses =
        List.of("10.0.1.9", "10.0.2.5", "10.0.3.2", "10.0.3.3", "10.0.4.1", "10.0.5.200");
    for (String address : addresses) {
      Host leaf = testbed.host(address);
      star.air().attach(leaf, "eth0", address + "/32");
      for (Host other : leaves) {
        star.air().cut(leaf, other);
      }
      leaves.add(leaf);
    }
    hub.shell("ip addr flush dev eth0; ip link set eth0 mtu 72; ip addr add 10.0.0.1/32 dev eth0");
    Program daemon = hub.startJolsrd(ETH0);
    List<Program> stocks = new ArrayList<>();
    for (Host leaf : leaves) {
      leaf.shell("ip link set eth0 mtu 72");
      stocks.add(stock.start(leaf, BRISK + ETH0));
    }
    awaitAllRoutes(Family.IPV4, leaves, 6);
    stocks.get(1).terminate();
    awaitNoRoute(leaves.get(0), "10.0.2.5");
    daemon.terminate();
    Wait.until(
        "the farewell to work before any timer could",
        ofSeconds(15),
        () -> leaves.get(0).routes(Family.IPV4).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"flat", "correct", "approx"})
  void kernelRoutesTablesAndJsonReadAsStocksDo(String mode) throws IOException {
    String config =
        "FIBMetric \""
            + mode
            + "\""
            + TXTINFO
            + "LoadPlugin \"olsrd_jsoninfo.so.1.1\" {}"
            + BRISK
            + ETH0;
    List<Host> observers = new ArrayList<>();
    // Two equal meshes, which differ only in what the first node runs.
    for (String side : List.of("stock", "ours")) {
      List<Host> hosts =
          List.of(testbed.host(side + 1), testbed.host(side + 2), testbed.host(side + 3));
      Segment air = testbed.segment();
      for (int i = 0; i < 3; i++) {
        air.attach(hosts.get(i), "eth0", "10.0.0." + (i + 1) + "/24");
      }
      air.cut(hosts.get(0), hosts.get(2));
      if (side.equals("stock")) {
        stock.start(hosts.get(0), config);
      } else {
        hosts.get(0).startJolsrd(config);
      }
      stock.start(hosts.get(1), BRISK + ETH0);
      stock.start(hosts.get(2), "MainIp 10.0.3.3 Hna4 { 0.0.0.0/0 172.16.4.0/22 }" + BRISK + ETH0);
      observers.add(hosts.get(0));
    }
    awaitAllRoutes(Family.IPV4, observers, 5);
    assertThat(observers.get(1).run("ip", "route")).isEqualTo(observers.get(0).run("ip", "route"));
    eventuallyPasses(
        () ->
            assertThat(InfoPluginsTest.shape(ask(observers.get(1), 9090, "/all\n")))
                .isEqualTo(InfoPluginsTest.shape(ask(observers.get(0), 9090, "/all\n"))));
    eventuallyPasses(
        () ->
            assertThat(
                    InfoPluginsTest.sorted(
                        ask(observers.get(1), 2006, "/runtime\n").replaceAll("\\d\\.\\d{3}", "x")))
                .isEqualTo(
                    InfoPluginsTest.sorted(
                        ask(observers.get(0), 2006, "/runtime\n")
                            .replaceAll("\\d\\.\\d{3}", "x"))));
  }

  @Test
  void namesCrossBothWaysAndStockDropsAWithdrawnNetworkAndIgnoresOurSeals() throws IOException {
    Mesh mesh = chain(2);
    Host ours = mesh.get(0);
    Host theirs = mesh.get(1);
    String config =
        PluginsTest.nameservice(
                ours,
                "PlParam 'name' 'ours' PlParam 'service' 'http://ours.olsr:80|tcp|our page' PlParam 'lat' '52.5' PlParam 'lon' '13.4'")
            + AuthenticationTest.keyed(ours, "permissive", "sixteen-characters");
    ours.startJolsrd("SmartGateway yes Hna4 { 0.0.0.0/0 }" + config);
    stock.start(
        theirs,
        PluginsTest.nameservice(
                theirs,
                "PlParam 'name' 'theirs' PlParam 'service' 'http://theirs.olsr:80|tcp|their page'")
            + BRISK
            + ETH0);
    eventuallyPasses(
        () -> {
          assertThat(PluginsTest.content(ours.file("hosts")))
              .contains("10.0.0.2\ttheirs.olsr\t# 10.0.0.2\n");
          assertThat(PluginsTest.content(ours.file("services"))).contains("their page");
          assertThat(PluginsTest.content(theirs.file("hosts")))
              .contains("10.0.0.1\tours.olsr\t# 10.0.0.1\n");
          assertThat(PluginsTest.content(theirs.file("services"))).contains("our page");
          assertThat(PluginsTest.content(theirs.file("latlon")))
              .contains("Node('10.0.0.1',52.500000,13.400000,1,");
        });
    awaitRoute(theirs, "default", "via 10.0.0.1");
    ours.configure(config);
    ours.olsrctl("reload");
    awaitNoRoute(theirs, "default");
  }

  @Test
  void stockNeighboursTakeARestartedRelaysWordAtOnce() throws IOException {
    Mesh mesh = chain(4);
    stock.start(mesh.get(0), BRISK + ETH0);
    stock.start(mesh.get(1), BRISK + ETH0);
    stock.start(mesh.get(3), BRISK + ETH0);
    Program first = mesh.get(2).startJolsrd(ETH0);
    awaitAllRoutes(Family.IPV4, mesh.hosts(), 3);
    awaitLink(mesh.get(2), "10.0.0.4", "lq", "1.000");
    SteadyPing stream = new SteadyPing(mesh.get(0), "10.0.0.4");
    first.kill();
    mesh.get(2).startJolsrd("Hna4 { 192.168.3.0/24 }" + ETH0);
    awaitRoute(mesh.get(0), "192.168.3.0/24", "via");
    eventually(
        "the hold to end",
        () -> query(mesh.get(2), "status").getAsJsonObject().get("uptime_seconds").getAsInt() > 16);
    stream.assertWhole();
  }

  @Test
  void theOtherLayoutGetsOneLogLine() throws IOException {
    Mesh mesh = chain(2);
    stock.start(mesh.get(1), "LinkQualityAlgorithm \"etx_ffeth\"" + BRISK + ETH0);
    Program daemon = mesh.get(0).startJolsrd(ETH0);
    daemon.awaitOutput("10.0.0.2 uses the etx_ffeth layout");
    assertThat(daemon.output()).containsOnlyOnce("snr_map_ffeth");
  }
}
