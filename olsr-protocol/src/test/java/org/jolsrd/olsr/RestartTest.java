package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.junit.jupiter.api.Test;

class RestartTest {
  @Test
  void aResumedRouterListsItsOldLinksAndSendsNoTcWithoutThem() throws MalformedException {
    Bench bench = new Bench(Metric.ETX_FF);
    bench.router.resume(
        0,
        new RouterMemory(
            Bench.node(1),
            65_000,
            70,
            Map.of(),
            List.of(
                new RouterMemory.KnownLink("eth0", Bench.node(2), 200, 255),
                new RouterMemory.KnownLink("eth0", Bench.node(3), 255, 255))));
    bench.quality = 85;
    bench.hello(2, Bench.sym(1));
    bench.run(3 * SECOND);
    assertThat(bench.sent(Message.LQ_TC)).isEmpty();
    Message hello = bench.sent(Message.LQ_HELLO).get(0).message();
    assertThat(hello.seqno()).isEqualTo(1513);
    assertThat(Hello.decode(Family.IPV4, Dialect.LQ, hello.body()).entries())
        .extracting(Hello.Entry::address)
        .containsOnly(Bench.node(2), Bench.node(3));
    bench.hello(2, Bench.sym(1));
    bench.hello(3, Bench.sym(1));
    assertThat(bench.lastTc())
        .isEqualTo(
            new Tc(
                327,
                Tc.OPEN,
                Tc.OPEN,
                List.of(
                    new Tc.Entry(Bench.node(2), 0xC8FF0000),
                    new Tc.Entry(Bench.node(3), Bench.PERFECT))));
  }

  @Test
  void aNeighbourThatNeverReturnsHoldsTheTcBackOnlyForAWhile() {
    Bench bench = new Bench(Metric.ETX_FF);
    bench.router.resume(
        0,
        new RouterMemory(
            Bench.node(1),
            0,
            0,
            Map.of(),
            List.of(new RouterMemory.KnownLink("eth0", Bench.node(3), 255, 255))));
    bench.hello(2, Bench.sym(1));
    bench.run(6 * SECOND);
    assertThat(bench.route(2)).isNotNull();
  }

  @Test
  void aCheckpointThatIsUsedAgainLaterGivesLaterNumbersAndInTheEndNoLinks() {
    RouterMemory saved =
        new RouterMemory(
            Bench.node(1),
            65_500,
            70,
            Map.of(),
            List.of(new RouterMemory.KnownLink("eth0", Bench.node(3), 255, 255)));

    RouterMemory first = RestartState.aged(saved, SECOND, 0);
    RouterMemory second = RestartState.aged(saved, 31 * SECOND, 0);

    assertThat(SequenceNumbers.distance(first.seqno(), second.seqno())).isEqualTo(30 * 32);
    assertThat(second.ansn() - first.ansn()).isEqualTo(30 * 2);
    assertThat(first.links()).hasSize(1);
    assertThat(second.links()).isEmpty();
  }

  @Test
  void ourAddressInAnotherNodesMessagesIsNoticed() {
    Bench bench = new Bench(Metric.ETX_FF);
    bench.hello(2, Bench.sym(1));
    bench.receive(2, bench.tc(1, 1, 2));
    assertThat(bench.notices)
        .as("it may be from before a restart")
        .doesNotContain(Notice.DUPLICATE_ADDRESS);
    bench.run(11 * SECOND);
    bench.receive(2, bench.sent(Message.LQ_TC).get(0).message().relayed());
    assertThat(bench.notices).doesNotContain(Notice.DUPLICATE_ADDRESS);
    bench.receive(2, bench.tc(1, 1, 2));
    assertThat(bench.notices).contains(Notice.DUPLICATE_ADDRESS);
  }
}
