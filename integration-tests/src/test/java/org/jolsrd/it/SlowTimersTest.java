package org.jolsrd.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Wait;
import org.junit.jupiter.api.Test;

/** Stalls, fades, restarts and one-way links, most at a community's slow timers. */
class SlowTimersTest extends MeshTest {
  private static final String SLOW =
      "\nInterface \"eth0\" { HelloInterval 5.0 HelloValidityTime 100.0 TcInterval 3.0 TcValidityTime 500.0 MidInterval 30.0 MidValidityTime 500.0 HnaInterval 30.0 HnaValidityTime 500.0 }\n";
  private static final String GATEWAY = "Hna4 { 0.0.0.0/0 }";

  /** The length of a fault is part of the case, and no condition to wait for. */
  private static void outlast(int seconds) throws IOException {
    Wait.pause(Duration.ofSeconds(seconds));
  }

  private static Program watchRoutes(Host host) throws IOException {
    return host.start("ip", "-4", "monitor", "route");
  }

  @Test
  void aFrozenRelayAndThenItsRestartLoseNothing() throws IOException {
    Mesh mesh = chain(3);
    Host relay = mesh.get(1);
    mesh.get(0).startJolsrd(SLOW);
    Program daemon = relay.startJolsrd(SLOW);
    mesh.get(2).startJolsrd(GATEWAY + SLOW);
    awaitRoute(mesh.get(0), "default", "via");
    SteadyPing stream = new SteadyPing(mesh.get(0), "10.0.0.3");
    List<Program> monitors = List.of(watchRoutes(mesh.get(0)), watchRoutes(relay));

    daemon.signal("STOP");
    outlast(12);
    daemon.signal("CONT");
    assertThat(counter(relay, "stalled_milliseconds")).isGreaterThan(10_000);
    awaitLink(mesh.get(0), "10.0.0.2", "cost", "1.000");

    relay.olsrctl("restart");
    daemon.awaitOutput("adopted 3 routes");
    eventually(
        "the relay to want its default route again",
        () -> query(relay, "routes").toString().contains("0.0.0.0/0"));
    stream.assertWhole();
    assertThat(monitors)
        .allSatisfy(monitor -> assertThat(monitor.output()).doesNotContain("Deleted"));
    daemon.terminate();
    for (Program monitor : monitors) {
      monitor.awaitOutput("Deleted default");
    }
  }

  @Test
  void aGatewayThatRestartsAsNoneWithdrawsItsDefaultRoute() throws IOException {
    Mesh mesh = chain(3);
    mesh.get(0).startJolsrd(GATEWAY + SLOW);
    mesh.get(1).startJolsrd(SLOW);
    mesh.get(2).startJolsrd(GATEWAY + "Interface \"eth0\" { LinkQualityMult default 0.5 }");
    awaitPing(mesh.get(0), "10.0.0.3");
    awaitRoute(mesh.get(1), "default", "via 10.0.0.1");
    mesh.get(0).configure(SLOW);
    mesh.get(0).olsrctl("restart");
    awaitRoute(mesh.get(1), "default", "via 10.0.0.3");
    awaitRoute(mesh.get(0), "default", "via 10.0.0.2");
  }

  @Test
  void olsrdKeepsItsDefaultRouteThroughAFadeOfTheGatewaysLink() throws IOException {
    StockOlsrd stock = stock();
    Mesh mesh = chain(3);
    stock.start(mesh.get(0), SLOW);
    mesh.get(1).startJolsrd(SLOW);
    mesh.get(2).startJolsrd(GATEWAY + SLOW);
    awaitRoute(mesh.get(0), "default", "via");
    Program monitor = watchRoutes(mesh.get(0));
    mesh.air().cut(mesh.get(1), mesh.get(2));
    eventually(
        "the link to be a last resort",
        () -> link(mesh.get(1), "10.0.0.3").get("cost").getAsDouble() > 90);
    outlast(4);
    mesh.air().setLoss(mesh.get(1), mesh.get(2), 0);
    awaitPing(mesh.get(0), "10.0.0.3");
    eventually(
        "the link to recover", () -> link(mesh.get(1), "10.0.0.3").get("cost").getAsDouble() < 3);
    assertThat(monitor.output()).doesNotContain("Deleted default");
  }

  @Test
  void atLevel0OlsrdRoutesToANodeThatWasThereFirst() throws IOException {
    StockOlsrd stock = stock();
    Mesh mesh = chain(2);
    String config = "LinkQualityLevel 0 Interface \"eth0\" { Ip4Broadcast 255.255.255.255 }";
    started(mesh.get(0).startJolsrd("Hna4 { 192.168.1.0/24 }" + config));
    stock.start(mesh.get(1), config);
    awaitRoute(mesh.get(1), "192.168.1.0/24", "via 10.0.0.1");
    awaitPing(mesh.get(1), "10.0.0.1");
  }

  @Test
  void olsrdDropsTheAliasAndTheNetworkThatARestartLeftOut() throws IOException {
    StockOlsrd stock = stock();
    Mesh mesh = chain(2);
    Host ours = mesh.get(1);
    testbed.segment().attach(ours, "eth1", "10.0.1.2/24");
    stock.start(mesh.get(0), SLOW);
    ours.startJolsrd(GATEWAY + SLOW + "Interface \"eth1\" {}");
    awaitRoute(mesh.get(0), "default", "via");
    awaitRoute(mesh.get(0), "10.0.1.2", "via");
    ours.configure(SLOW);
    ours.olsrctl("restart");
    awaitNoRoute(mesh.get(0), "default");
    awaitNoRoute(mesh.get(0), "10.0.1.2");
  }

  @Test
  void olsrdRelaysThroughUsToANodeThatWeAlsoHearOneWay() throws IOException {
    StockOlsrd stock = stock();
    Mesh radio = chain(3);
    Host far = radio.get(2);
    radio.air().setOneWayLoss(radio.get(1), far, 1);
    testbed
        .segment()
        .attach(radio.get(1), "eth1", "10.0.1.2/24")
        .attach(far, "eth1", "10.0.1.3/24");
    String both = "Interface \"eth0\" \"eth1\" { HelloInterval 1.0 TcInterval 1.0 }";
    radio.get(1).startJolsrd(both);
    stock.start(far, both);
    eventually("the one-way link", () -> link(radio.get(1), "10.0.0.3").size() > 0);
    stock.start(radio.get(0), both.replace("\"eth1\"", ""));
    awaitRoute(far, "10.0.0.1", "via 10.0.1.2");
  }

  @Test
  void aRestartKeepsWhatDynGwOffersUntilItsUplinkIsFoundGone() throws IOException {
    Mesh mesh = chain(2);
    Host gateway = mesh.get(1);
    gateway.shell("ip route add default via 10.0.0.99 proto static");
    Program daemon = gateway.startJolsrd("LoadPlugin \"olsrd_dyn_gw_plain.so\" {}" + SLOW);
    mesh.get(0).startJolsrd(SLOW);
    awaitRoute(mesh.get(0), "default", "via");
    Program monitor = watchRoutes(mesh.get(0));
    gateway.olsrctl("restart");
    eventually(
        "a second offer", () -> daemon.output().matches("(?s)(.*dyn_gw: offering \\[0){2}.*"));
    awaitLink(gateway, "10.0.0.1", "cost", "1.000");
    assertThat(monitor.output()).doesNotContain("Deleted default");
    daemon.kill();
    gateway.shell("ip route del default");
    gateway.startJolsrd("LoadPlugin \"olsrd_dyn_gw_plain.so\" {}" + SLOW);
    monitor.awaitOutput("Deleted default");
  }

  private static StockOlsrd stock() {
    assumeTrue(StockOlsrd.find().isPresent(), "OLSRD_REFERENCE names no built olsrd");
    return StockOlsrd.find().orElseThrow();
  }
}
