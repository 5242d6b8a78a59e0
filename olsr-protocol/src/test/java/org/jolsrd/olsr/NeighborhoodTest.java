package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jolsrd.olsr.wire.Hello.NeighborType;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NeighborhoodTest {
  private final Bench bench = new Bench(Metric.ETX_FF);

  private static LinkType linkType(Bench bench) {
    return bench.snapshot().links().get(0).type();
  }

  @Test
  void aLinkIsSymmetricFromBeingListedUntilBeingDeclaredLost() {
    bench.hello(2);
    assertThat(linkType(bench)).isEqualTo(LinkType.ASYM);
    assertThat(bench.routes).isEmpty();
    bench.hello(2, sym(1));
    assertThat(bench.route(2).cost()).isEqualTo(Metric.UNIT_COST);
    bench.hello(2, sym(9));
    assertThat(linkType(bench)).isEqualTo(LinkType.SYM);
    bench.hello(2, new Hello.Entry(node(1), LinkType.LOST, NeighborType.NOT, 0));
    assertThat(bench.routes).isEmpty();
    assertThat(bench.notices).containsExactly(Effects.Notice.LINK_UP, Effects.Notice.LINK_DOWN);
  }

  @Test
  void aNeighbourThatListsUsNoMoreEndsTheLinkSoonUnlessItsHellosMayBeSplit() {
    bench.hello(2, sym(1));
    bench.hello(3, IntStream.range(1, 60).mapToObj(Bench::sym).toArray(Hello.Entry[]::new));
    bench.hello(2, sym(9));
    bench.hello(3, sym(9));
    bench.run(7 * SECOND);
    assertThat(bench.route(2)).isNotNull();
    bench.run(2 * SECOND);
    assertThat(bench.route(2)).isNull();
    assertThat(bench.route(3)).isNotNull();
  }

  @Test
  void aSilentLinkIsAdvertisedAsLostAndThenForgotten() {
    bench.hello(2, sym(1));
    bench.run(610 * SECOND);
    assertThat(linkType(bench)).isEqualTo(LinkType.LOST);
    assertThat(bench.routes).isEmpty();
    bench.run(20 * SECOND);
    assertThat(bench.snapshot().neighbors()).isEmpty();
  }

  @Test
  void theRfcFormPicksTheFewestRelaysAndHonoursWillingness() {
    Bench rfc = new Bench(Metric.HOP_COUNT);
    rfc.hello(2, sym(1), sym(10), sym(11));
    rfc.hello(3, sym(1), sym(10), sym(11), sym(12), sym(2));
    rfc.receive(4, rfc.helloMessage(4, Hello.WILL_NEVER, sym(1), sym(13)));
    rfc.receive(5, rfc.helloMessage(5, Hello.WILL_ALWAYS, sym(1)));
    rfc.run(2 * SECOND);
    assertThat(rfc.mprs()).containsExactly(node(3), node(5));
    assertThat(rfc.route(12).nextHop()).isEqualTo(node(3));
    assertThat(rfc.route(13)).isNull();
  }

  @Test
  void theLqFormPicksARelayForANeighborOnlyIfItBeatsTheDirectLink() {
    bench.hello(2, sym(1), sym(3));
    bench.hello(3, sym(1), sym(2));
    bench.run(2 * SECOND);
    assertThat(bench.mprs()).isEmpty();
    bench.hello(3, sym(1, 0x40FF0000), sym(2));
    bench.run(2 * SECOND);
    assertThat(bench.mprs()).containsExactly(node(2));
  }

  @Test
  void hysteresisHoldsALinkBackUntilThreePacketsAndDropsItAfterTwoMisses() {
    Bench rfc =
        new Bench(
            new RouterSettings(
                Metric.HOP_COUNT,
                3,
                1,
                false,
                new RouterSettings.HysteresisSettings(0.5, 0.3, 0.8),
                1,
                0,
                List.of(),
                null,
                GatewayFilter.NONE));
    rfc.hello(2, sym(1));
    rfc.hello(2, sym(1));
    assertThat(rfc.routes).isEmpty();
    rfc.hello(2, sym(1));
    assertThat(rfc.route(2)).isNotNull();
    rfc.run(4500 * MILLISECOND);
    assertThat(rfc.route(2)).isNotNull();
    rfc.run(1600 * MILLISECOND);
    assertThat(rfc.routes).isEmpty();
  }

  @Test
  void aNeighborOnTheOtherLayoutIsNoticed() {
    for (int i = 0; i < 3; i++) {
      bench.hello(2, sym(1, 0xFEFE));
    }
    assertThat(bench.notices)
        .filteredOn(Effects.Notice.OTHER_LAYOUT::equals)
        .as("one for each HELLO, so that doctor knows it still holds")
        .hasSize(3);
    assertThat(bench.routes).isEmpty();
  }

  @Test
  void aHelloOfTheOtherLevelFormsNoLink() {
    bench.receive(2, new Bench(Metric.HOP_COUNT).helloMessage(2, 3, sym(1)));
    assertThat(bench.snapshot().links()).isEmpty();
    assertThat(bench.count(Counter.OTHER_LEVEL)).isOne();
  }

  @Test
  void aBeaconCountsOnlyFromItsOriginator() {
    bench.hello(2, sym(1));
    bench.receive(
        2,
        bench.message(Message.BEACON, 7, 1, ByteBuffer.allocate(8)),
        bench.message(Message.BEACON, 2, 1, ByteBuffer.allocate(8)));
    assertThat(bench.beaconSources).containsExactly(node(2));
    assertThat(bench.count(Counter.LEAKED_BEACONS)).isOne();
  }

  @Test
  void parallelLinksFailOverWhenAnInterfaceGoes() {
    bench.addInterface("eth1", 101, 1500, InterfaceSettings.Mode.MESH);
    bench.hello(2, sym(1));
    bench.receive("eth1", 102, bench.helloMessage(2, 3, sym(101, 0x80FF0000)));
    assertThat(bench.route(102).nextHop()).isEqualTo(node(2));
    bench.router.removeInterface(bench.now, "eth0");
    assertThat(bench.routes.values())
        .extracting(Route::nextHop, Route::interfaceName)
        .containsExactly(tuple(node(102), "eth1"), tuple(node(102), "eth1"));
  }

  @Test
  void linksPastTheLimitAreRefusedAndOldOnesStay() {
    bench.hello(2, sym(1));
    for (int peer = 3; peer < Limits.LINKS + 12; peer++) {
      bench.router.onPacket(
          bench.now, "eth0", node(peer), Packet.encode(1, List.of(bench.helloMessage(peer, 3))));
    }
    bench.run(SECOND);
    assertThat(bench.count(Counter.REFUSED_LINKS)).isEqualTo(10);
    assertThat(bench.route(2)).isNotNull();
  }

  @ParameterizedTest(name = "the far end of the cable is node {0}")
  @ValueSource(ints = {2, 102})
  void aOneWayLinkDoesNotHideAGoodOneOnAnotherInterface(int farEnd) throws MalformedException {
    bench.addInterface("eth1", 101, 1500, InterfaceSettings.Mode.ETHER);
    bench.hello(2);
    bench.receive("eth1", farEnd, bench.helloMessage(2, 3, sym(101)));
    bench.run(3 * SECOND);
    Bench.Sent last =
        Iterables.getLast(
            Iterables.filter(bench.sent(Message.LQ_HELLO), sent -> sent.via().equals("eth0")));
    List<Hello.Entry> entries =
        Hello.decode(Family.IPV4, Dialect.LQ, last.message().body()).entries();
    assertThat(entries)
        .extracting(Hello.Entry::address, Hello.Entry::neighborType, Hello.Entry::quality)
        .contains(tuple(node(farEnd), NeighborType.SYM, Bench.PERFECT));
    assertThat(entries)
        .filteredOn(entry -> entry.address().equals(node(2)))
        .as("olsrd reads only the first entry with its address")
        .extracting(Hello.Entry::linkType)
        .containsExactly(LinkType.ASYM);
  }
}
