package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;
import org.junit.jupiter.api.Test;

/** MIDs and HNAs at a community's slow timers, where a lost one is missed for half a minute. */
class AnnouncementTest {
  private static final Timing RARE = new Timing(30 * SECOND, 500 * SECOND);
  private static final InterfaceSettings SLOW =
      new InterfaceSettings(
          InterfaceSettings.Mode.MESH,
          0,
          new Timing(5 * SECOND, 100 * SECOND),
          new Timing(3 * SECOND, 500 * SECOND),
          RARE,
          RARE);

  private static RouterSettings offering(Metric metric, String... networks) {
    return new RouterSettings(
        metric,
        3,
        7,
        true,
        null,
        1,
        0,
        Stream.of(networks).map(Prefix::parse).toList(),
        null,
        GatewayFilter.NONE);
  }

  private static Bench slow(Metric metric, String... networks) {
    Bench bench = new Bench(offering(metric, networks));
    bench.router.addInterface(0, new MeshInterface("eth0", node(1), 1500, SLOW));
    return bench;
  }

  private static void converse(Bench bench, int seconds) {
    for (int second = 0; second < seconds; second++) {
      bench.hello(2, sym(1));
      bench.run(950 * MILLISECOND);
    }
  }

  private static List<Message> withdrawals(Bench bench, int type) {
    return bench.sent(type).stream()
        .map(Bench.Sent::message)
        .filter(message -> message.vtime() == 0)
        .toList();
  }

  @Test
  void aNeighborThatComesBackGetsTheNetworksThreeTimesAtOnce() {
    Bench bench = slow(Metric.ETX_FF, "0.0.0.0/0");
    converse(bench, 25);
    bench.run(2 * SECOND);
    bench.quality = 0;
    bench.run(5 * SECOND);
    assertThat(bench.route(2)).isNotNull();
    bench.sent.clear();
    bench.quality = 200;
    converse(bench, 5);
    assertThat(bench.sent(Message.HNA)).hasSize(3);
    assertThat(bench.sent(Message.LQ_TC)).hasSizeGreaterThanOrEqualTo(3);
  }

  @Test
  void aWithdrawalOutlastsAFade() {
    Bench bench = slow(Metric.ETX_FF, "0.0.0.0/0");
    converse(bench, 10);
    bench.router.reconfigure(bench.now, offering(Metric.ETX_FF));
    bench.run(20 * SECOND);
    assertThat(withdrawals(bench, Message.HNA)).isNotEmpty();
    bench.sent.clear();
    converse(bench, 20);
    assertThat(withdrawals(bench, Message.HNA)).hasSizeBetween(2, 3);
  }

  @Test
  void aRestartWithdrawsWhatOnlyTheOldProcessAnnounced() throws MalformedException {
    Bench old = slow(Metric.ETX_FF, "0.0.0.0/0", "192.168.1.0/24");
    old.addInterface("eth1", 101, 1500, InterfaceSettings.Mode.MESH);
    converse(old, 10);
    Bench bench = slow(Metric.ETX_FF, "192.168.1.0/24");
    bench.router.resume(0, old.router.memory());
    bench.run(4 * SECOND);
    converse(bench, 10);
    assertThat(withdrawals(bench, Message.HNA)).hasSize(3);
    assertThat(Hna.decode(Family.IPV4, withdrawals(bench, Message.HNA).get(0).body()).entries())
        .extracting(Hna.Entry::network)
        .containsExactly(Prefix.all(Family.IPV4));
    assertThat(Mid.decode(Family.IPV4, withdrawals(bench, Message.MID).get(0).body()).aliases())
        .containsExactly(node(101));
    assertThat(Iterables.getLast(bench.sent(Message.MID)).message().sizeBytes())
        .as("olsrd prunes at the next MID, which is empty")
        .isEqualTo(12);
  }

  @Test
  void aRestartKnowsTheNetworksBeforeTheirNextHnaAndWaitsForSlowNeighbors() {
    Bench old = slow(Metric.ETX_FF);
    old.receive(
        2,
        old.message(
            Message.LQ_HELLO,
            2,
            1,
            new Hello(TimeByte.fromNanos(10 * SECOND), 3, List.of(sym(1)))
                .encode(Family.IPV4, Dialect.LQ, 99)
                .get(0)));
    old.receive(2, old.hna(3, "0.0.0.0/0"));
    Bench bench = new Bench(Metric.ETX_FF);
    bench.router.resume(0, old.router.memory());
    bench.hello(4, sym(1));
    bench.receive(4, bench.tc(4, 1, 1));
    bench.run(20 * SECOND);
    assertThat(bench.sent(Message.LQ_TC)).as("none without node 2").isEmpty();
    bench.hello(2, sym(1));
    bench.receive(2, bench.tc(2, 1, 1, 3));
    bench.run(100 * SECOND);
    assertThat(bench.router.hasRelearnt(bench.now)).as("node 3 is listed, but unheard").isFalse();
    bench.receive(2, bench.tc(3, 1, 2));
    assertThat(bench.router.hasRelearnt(bench.now)).isTrue();
    assertThat(bench.routes).containsKey(Prefix.all(Family.IPV4));
  }

  @Test
  void withoutARecordOfNetworksOnlyTheMeshsValidityEndsTheWait() {
    Bench bench = new Bench(Metric.ETX_FF);
    bench.router.resume(0, new RouterMemory(node(1), 0, 0, Map.of(), List.of()));
    bench.hello(2, sym(1));
    bench.receive(2, bench.tc(2, 1, 1));
    assertThat(bench.router.hasRelearnt(590 * SECOND)).isFalse();
    assertThat(bench.router.hasRelearnt(610 * SECOND)).isTrue();
  }

  @Test
  void lateHnasAndWithdrawalsUndoNothing() {
    Bench bench = new Bench(Metric.ETX_FF);
    bench.hello(2, sym(1));
    List<Message> inTurn =
        IntStream.range(0, 5)
            .mapToObj(
                i -> {
                  Message hna = bench.hna(2, "0.0.0.0/0");
                  return i % 2 == 0
                      ? hna
                      : new Message(Message.HNA, 0, node(2), 255, 0, hna.seqno(), hna.body());
                })
            .toList();
    bench.receive(2, inTurn.get(1), inTurn.get(0));
    assertThat(bench.snapshot().networks()).isEmpty();
    bench.receive(2, inTurn.get(4), inTurn.get(3));
    assertThat(bench.snapshot().networks()).hasSize(1);
  }

  @Test
  void atLevel0TheFarewellWithdrawsNetworksAndNewsIsFollowedByANudge() throws MalformedException {
    Bench bench = slow(Metric.HOP_COUNT, "0.0.0.0/0");
    converse(bench, 20);
    List<Integer> sizes = new ArrayList<>();
    for (Bench.Sent sent : bench.sent(Message.TC)) {
      sizes.add(Tc.decode(Family.IPV4, Dialect.RFC, sent.message().body()).entries().size());
    }
    assertThat(sizes).startsWith(1, 1, 1).contains(2).endsWith(1);
    bench.router.shutDown(bench.now);
    assertThat(withdrawals(bench, Message.HNA)).hasSize(2);
  }
}
