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
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @Test
  void theOtherLayoutGetsOneLogLine() throws IOException {
    Mesh mesh = chain(2);
    stock.start(mesh.get(1), "LinkQualityAlgorithm \"etx_ffeth\"" + BRISK + ETH0);
    Program daemon = mesh.get(0).startJolsrd(ETH0);
    daemon.awaitOutput("10.0.0.2 uses the etx_ffeth layout");
    assertThat(daemon.output()).containsOnlyOnce("snr_map_ffeth");
  }
}
