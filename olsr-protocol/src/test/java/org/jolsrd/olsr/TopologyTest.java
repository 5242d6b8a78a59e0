package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.entries;
import static org.jolsrd.olsr.Bench.mpr;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.Tc;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyTest {
  private final Bench bench = new Bench(Metric.ETX_FF);

  @BeforeEach
  void chain() {
    bench.hello(2, sym(1), sym(3));
    bench.receive(2, bench.tc(2, 1, 1, 3), bench.tc(3, 1, 2));
  }

  @Test
  void anEdgeNeedsBothEnds() {
    bench.receive(2, bench.tc(3, 2, 2, 4));
    assertThat(bench.route(4)).isNull();
    bench.receive(2, bench.tc(4, 1, 3));
    assertThat(bench.route(4))
        .isEqualTo(
            new Route(Prefix.host(node(4)), node(2), "eth0", node(4), 3, 3 * Metric.UNIT_COST));
  }

  @Test
  void rfcPeersThatListOnlyTheirSelectorsAreRoutedThrough() {
    // In the chain 1-2-3-4-5, 2 does not list 3, 3 does not list 2, and 5 sends no TC at all.
    Bench rfc = new Bench(Metric.HOP_COUNT);
    rfc.hello(2, sym(1), sym(3));
    rfc.receive(
        2,
        rfc.tc(2, new Tc(1, 0, 0, entries(1))),
        rfc.tc(3, new Tc(1, 0, 0, entries(4))),
        rfc.tc(4, new Tc(1, 0, 0, entries(5))));
    assertThat(rfc.route(5).hops()).isEqualTo(4);
    for (int second = 0; second < 4; second++) {
      rfc.receive(2, rfc.tc(4, new Tc(2, 0, 0, entries(3))));
      rfc.run(SECOND);
    }
    assertThat(rfc.route(5)).isNull();
  }

  @Test
  void anUnchangedTcCausesNoRouteCalculation() {
    bench.run(5 * SECOND);
    long calculations = bench.count(Counter.ROUTE_CALCULATIONS);
    for (int i = 0; i < 100; i++) {
      bench.receive(2, bench.tc(3, 1 + i / 50, 2));
    }
    assertThat(bench.count(Counter.ROUTE_CALCULATIONS)).isEqualTo(calculations);
  }

  @Test
  void anOvertakenTcIsIgnoredAcrossTheWrap() {
    bench.seqno = 60_000;
    bench.receive(2, bench.tc(3, 65535, 2));
    bench.seqno = 65534;
    Message older = bench.tc(3, 65535, 2);
    bench.run(6 * SECOND);
    bench.receive(2, bench.tc(4, 1, 3), bench.tc(3, 0, 2, 4), older);
    assertThat(bench.route(4)).isNotNull();
    assertThat(bench.count(Counter.STALE_TCS)).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 700, 990, 30_000, 65_000})
  void aNodeMayRestartAtAnyNumber(int seqno) {
    bench.receive(2, bench.tc(4, 1, 3));
    bench.seqno = seqno;
    for (int second = 0; second < 6; second++) {
      bench.receive(2, bench.tc(3, 0, 2, 4));
      bench.run(SECOND);
    }
    assertThat(bench.route(4)).isNotNull();
  }

  @Test
  void aFragmentReplacesOnlyItsOwnRange() {
    bench.receive(2, bench.tc(3, 2, 2, 9, 200), bench.tc(9, 1, 3), bench.tc(200, 1, 3));
    bench.receive(2, bench.tc(3, new Tc(3, Tc.OPEN, 8, entries(2))));
    assertThat(bench.route(9)).isNull();
    assertThat(bench.route(200)).isNotNull();
  }

  @Test
  void aFarewellTakesAliasesAndNetworksWithIt() {
    bench.receive(
        2,
        bench.hna(3, "192.168.3.0/24"),
        bench.message(
            Message.MID, 3, 255, new Mid(List.of(node(103))).encode(Family.IPV4, 99).get(0)));
    assertThat(bench.routes).hasSize(4);
    bench.receive(2, bench.tc(3, 2));
    assertThat(bench.routes).containsOnlyKeys(Prefix.host(node(2)));
    assertThat(bench.snapshot().networks()).isEmpty();
    assertThat(bench.snapshot().aliases()).isEmpty();
  }

  private Message mid(int originator, int... aliases) {
    Mid mid = new Mid(IntStream.of(aliases).mapToObj(Bench::node).toList());
    return bench.message(Message.MID, originator, 255, mid.encode(Family.IPV4, 99).get(0));
  }

  @Test
  void aNodeThatComesBackHasItsAliasesBeforeItsNextMid() {
    bench.receive(2, mid(3, 103, 104), bench.hna(3, "192.168.3.0/24"));
    bench.receive(2, bench.tc(3, 2));
    bench.receive(2, mid(2, 104));
    bench.receive(2, bench.tc(3, 3, 2));
    assertThat(bench.route(103).originator()).isEqualTo(node(3));
    assertThat(bench.route(104).originator()).as("taken meanwhile").isEqualTo(node(2));
    assertThat(bench.snapshot().networks()).isEmpty();
  }

  @Test
  void aMidAfterTheFarewellReplacesTheOldAliases() {
    bench.receive(2, mid(3, 103));
    bench.receive(2, bench.tc(3, 2));
    bench.receive(2, mid(3, 104), bench.tc(3, 3, 2));
    assertThat(bench.route(103)).isNull();
    assertThat(bench.route(104)).isNotNull();
  }

  @Test
  void everythingExpires() {
    bench.receive(2, bench.hna(2, "0.0.0.0/0"));
    bench.run(400 * SECOND);
    bench.hello(2, sym(1));
    bench.run(220 * SECOND);
    assertThat(bench.routes).containsOnlyKeys(Prefix.host(node(2)));
    assertThat(bench.snapshot().edges()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"1.0,2", "0.4,3"})
  void natThresholdKeepsTheGateway(double threshold, int gateway) {
    Bench sticky =
        new Bench(
            new RouterSettings(
                Metric.ETX_FF,
                3,
                7,
                true,
                null,
                threshold,
                0,
                List.of(Prefix.parse("192.168.1.0/24")),
                null,
                GatewayFilter.NONE));
    sticky.hello(2, sym(1));
    sticky.receive(
        2,
        sticky.tc(2, 1, 1, 3),
        sticky.tc(3, 1, 2),
        sticky.hna(3, "0.0.0.0/0"),
        sticky.hna(3, "192.168.1.0/24"));
    sticky.receive(2, sticky.hna(2, "0.0.0.0/0"));
    assertThat(sticky.snapshot().routes())
        .filteredOn(route -> !route.destination().isHost())
        .extracting(Route::originator)
        .containsExactly(node(gateway));
  }

  @Test
  void firstHopsCostWhatWasAdvertised() throws MalformedException {
    bench.run(5 * SECOND);
    bench.quality = 200;
    for (int step = 0; step < 30; step++) {
      bench.hello(2, sym(1));
      bench.run(5 * MILLISECOND);
      long routed = bench.snapshot().routes().get(0).cost();
      assertThat(routed)
          .isEqualTo(new Costs(Metric.ETX_FF).of(bench.lastTc().entries().get(0).quality()));
    }
    assertThat(bench.snapshot().routes().get(0).cost()).isEqualTo(1305);
  }

  @Test
  void damagedPacketsAreCountedAndNeverThrow() {
    SplittableRandom random = new SplittableRandom(7);
    for (int i = 0; i < 20_000; i++) {
      ByteBuffer packet =
          Packet.encode(
              i,
              List.of(
                  bench.helloMessage(2, 3, mpr(1), sym(3)),
                  bench.tc(3, i, 2, 4),
                  bench.hna(3, "10.3.0.0/16")));
      for (int flips = random.nextInt(1, 4); flips > 0; flips--) {
        packet.put(random.nextInt(packet.limit()), (byte) random.nextInt(256));
      }
      bench.router.onPacket(bench.now, "eth0", node(2), packet);
      bench.run(MILLISECOND);
    }
    assertThat(bench.count(Counter.MALFORMED_PACKETS)).isPositive();
    assertThat(bench.count(Counter.MALFORMED_MESSAGES)).isPositive();
  }
}
