package org.jolsrd.netlink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.jolsrd.olsr.net.Family.IPV4;
import static org.jolsrd.olsr.net.Family.IPV6;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jolsrd.netlink.KernelInterface.Assigned;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.Test;

/** What is made of a real kernel's bytes. The commands atop each capture say what is right. */
class CapturesTest {
  private static final int MESH0 = 7;
  private static final Prefix ALL = Prefix.all(IPV4);
  private static final KernelRoute OURS =
      new KernelRoute(
          Prefix.parse("192.0.2.0/24"), ip("10.9.9.9"), MESH0, 1000, 100, 7, ip("10.0.0.1"));
  private static final KernelRoute DEFAULT =
      new KernelRoute(ALL, ip("10.0.0.2"), MESH0, 254, 3, 0, null);

  private static Address ip(String text) {
    return Address.parse(text);
  }

  @Test
  void anInterfaceComesWithItsOwnAddressesAndNotItsPeers() throws IOException {
    List<KernelInterface> interfaces =
        new Rtnetlink(IPV4, new Replay("addresses4", "links")).interfaces();

    assertThat(interfaces)
        .extracting(KernelInterface::name, KernelInterface::up)
        .containsExactly(tuple("lo", false), tuple("mesh0", true), tuple("peer0", true));
    assertThat(interfaces.get(1))
        .isEqualTo(
            new KernelInterface(
                MESH0,
                "mesh0",
                true,
                1400,
                MacAddress.parse("02:00:00:00:00:07"),
                List.of(
                    new Assigned(MESH0, "mesh0", ip("10.0.0.1"), 24, ip("10.0.0.255")),
                    new Assigned(MESH0, "mesh0:1", ip("10.1.0.1"), 32, null))));
  }

  @Test
  void aTentativeAddressIsLeftOutAndALinkLocalOneUnlessAskedFor() throws IOException {
    Rtnetlink kernel =
        new Rtnetlink(IPV6, new Replay("addresses6", "links", "addresses6", "links"));

    assertThat(kernel.interfaces().get(1).addresses())
        .containsExactly(new Assigned(MESH0, "", ip("fd00::1"), 64, null));
    assertThat(kernel.interfaces(true).get(1).addresses())
        .extracting(Assigned::address)
        .containsExactly(ip("fd00::1"), ip("fe80::ff:fe00:7"));
  }

  @Test
  void routesForOnlySomeServicesOrSourcesAreLeftOut() throws IOException {
    assertThat(new Rtnetlink(IPV4, new Replay("routes4")).routes(route -> route.protocol() != 2))
        .containsExactlyInAnyOrder(OURS, DEFAULT);
    assertThat(new Rtnetlink(IPV6, new Replay("routes6")).routes(route -> route.protocol() != 2))
        .containsExactly(
            new KernelRoute(Prefix.parse("fd10::/48"), ip("fd00::9"), MESH0, 254, 100, 5, null));
  }

  @Test
  void aHostsRouteSaysWhatBecomesOfAPacket() throws IOException {
    assertThat(
            new HostTables(IPV4, new Replay("routes4"))
                .routes(each -> each.route().protocol() != 2))
        .extracting(
            each -> each.route().destination().toString(), HostRoute::action, HostRoute::onLink)
        .containsExactlyInAnyOrder(
            tuple("192.0.2.0/24", HostRoute.Action.FORWARD, true),
            tuple("0.0.0.0/0", HostRoute.Action.FORWARD, false),
            tuple("198.51.100.0/24", HostRoute.Action.DROP, false),
            tuple("203.0.113.0/24", HostRoute.Action.THROW, false));
  }

  @Test
  void rulesComeInTheKernelsOrder() throws IOException {
    assertThat(new Rtnetlink(IPV4, new Replay("rules4")).rules())
        .containsExactly(
            new Rule(0, 255, null),
            new Rule(100, 1000, "mesh0"),
            new Rule(130, 254, null),
            new Rule(32766, 254, null),
            new Rule(32767, 253, null));
    assertThat(new HostTables(IPV4, new Replay("rules4")).rules().subList(1, 5))
        .containsExactly(
            new HostRule(100, HostRule.Action.LOOK_UP, 1000, false, ALL, ALL, "mesh0", false, -1),
            new HostRule(
                110,
                HostRule.Action.GO_TO,
                130,
                true,
                Prefix.parse("10.0.0.0/8"),
                Prefix.parse("192.0.2.0/24"),
                null,
                false,
                -1),
            new HostRule(120, HostRule.Action.DROP, 0, false, ALL, ALL, null, true, -1),
            new HostRule(130, HostRule.Action.LOOK_UP, 254, false, ALL, ALL, null, false, 0));
  }

  @Test
  void onlyTheResolvedNeighborsOfTheInterfaceCount() throws IOException {
    assertThat(new Rtnetlink(IPV4, new Replay("neighbors4")).neighbors(MESH0))
        .isEqualTo(Map.of(ip("10.0.0.2"), MacAddress.parse("02:00:00:00:00:02")));
  }

  @Test
  void aRefusalComesWithTheKernelsExplanation() throws IOException {
    Rtnetlink kernel = new Rtnetlink(IPV4, new Replay("refusal"));

    assertThatThrownBy(() -> kernel.add(OURS))
        .hasMessageStartingWith("cannot add the route to 192.0.2.0/24: ")
        .hasMessageEndingWith(" (Nexthop has invalid gateway)");
  }

  @Test
  void eventsTellWhatOthersDid() throws IOException {
    List<String> heard = new ArrayList<>();
    new KernelEvents(IPV4, /* ownPortId= */ -1, new Replay("events4").deliver())
        .read(
            new KernelEvents.Listener() {
              @Override
              public void onInterfacesChanged() {
                heard.add("interfaces");
              }

              @Override
              public void onRoutesAtRisk(int interfaceIndex) {
                heard.add("at risk on " + interfaceIndex);
              }

              @Override
              public void onRouteDeleted(KernelRoute route) {
                heard.add("deleted " + route.destination() + " via " + route.gateway());
              }

              @Override
              public void onRouteAdded(KernelRoute route, boolean alone) {
                heard.add("added via " + route.gateway() + (alone ? " alone" : ""));
              }

              @Override
              public void onOverrun() {
                heard.add("overrun");
              }
            });

    assertThat(heard)
        .containsExactly(
            "added via 10.0.0.2 alone",
            "added via 10.0.0.3",
            "deleted 172.16.0.0/16 via 10.0.0.2",
            "at risk on 7",
            "interfaces",
            "deleted 10.1.0.2/32 via null");
  }

  @Test
  void anInterruptedDumpIsTriedAgainAndLeavesNoRowBehind() throws IOException {
    String cut = "interrupted";
    assertThat(
            new Rtnetlink(IPV4, new Replay(cut, cut, cut, cut, "addresses4", "links")).interfaces())
        .isEqualTo(new Rtnetlink(IPV4, new Replay("addresses4", "links")).interfaces());
  }

  @Test
  void aDumpThatIsInterruptedFiveTimesFails() throws IOException {
    String cut = "interrupted";
    Rtnetlink kernel = new Rtnetlink(IPV4, new Replay(cut, cut, cut, cut, cut, "links"));

    assertThatThrownBy(kernel::interfaces)
        .hasMessageContainingAll("cannot list addresses", "changed during each of 5 tries")
        .matches(KernelException::isInterruptedDump);
  }
}
