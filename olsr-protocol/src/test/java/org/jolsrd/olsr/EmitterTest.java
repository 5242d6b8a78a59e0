package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.Bench.Sent;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.junit.jupiter.api.Test;

class EmitterTest {
  private final Bench bench = new Bench(Metric.ETX_FF);

  @Test
  void aNodeThatIsLeftAloneGoesOnSayingHello() {
    Bench alone = new Bench(Metric.ETX_FF);
    alone.hello(2, Bench.sym(1));
    alone.run(1000 * SECOND);
    alone.sent.clear();
    alone.run(100 * SECOND);
    assertThat(alone.sent(Message.LQ_TC)).isEmpty();
    assertThat(alone.sent(Message.LQ_HELLO)).isNotEmpty();
  }

  @Test
  void aLoneNodeSendsHellosButNoTc() {
    bench.run(10 * SECOND);
    assertThat(bench.sent).isNotEmpty().allMatch(sent -> sent.message().type() == Message.LQ_HELLO);
  }

  @Test
  void jitterOnlyShortensAndHellosRideWithTcs() {
    bench.hello(2, sym(1));
    bench.run(5 * SECOND);
    bench.sent.clear();
    bench.run(200 * SECOND);
    assertThat(gaps(Message.LQ_TC))
        .allMatch(gap -> gap >= 750 && gap <= 1000)
        .anyMatch(gap -> gap < 800)
        .anyMatch(gap -> gap > 950);
    assertThat(gaps(Message.LQ_HELLO)).allMatch(gap -> gap >= 1500 && gap <= 2000);
    assertThat(bench.sent.stream().map(Sent::packetSeqno).distinct())
        .hasSameSizeAs(bench.sent(Message.LQ_TC));
  }

  private List<Long> gaps(int type) {
    List<Sent> sent = bench.sent(type);
    return IntStream.range(1, sent.size())
        .mapToObj(i -> (sent.get(i).nanos() - sent.get(i - 1).nanos()) / MILLISECOND)
        .toList();
  }

  @Test
  void theFishEyeStartsAfter32TcsAndNewsGoesPastIt() {
    bench.hello(2, sym(1));
    bench.run(60 * SECOND);
    List<Integer> ttls =
        bench.sent(Message.LQ_TC).stream().map(sent -> sent.message().ttl()).toList();
    assertThat(ttls.subList(0, 32)).containsOnly(255);
    assertThat(ttls.subList(32, 42)).containsExactly(2, 8, 2, 16, 2, 8, 2, 255, 2, 8);
    bench.sent.clear();
    bench.hello(3, sym(1));
    bench.run(4 * SECOND);
    assertThat(bench.sent(Message.LQ_TC))
        .extracting(sent -> sent.message().ttl())
        .startsWith(255, 255, 255, 2);
  }

  @Test
  void packetNumbersNeverEnterTheRangeThatOlsrdChargesAsLoss() {
    bench.run(130_000 * SECOND);
    assertThat(bench.sent.stream().mapToInt(Sent::packetSeqno).summaryStatistics())
        .extracting("min", "max")
        .containsExactly(257, 65535);
  }

  @Test
  void theAnsnMovesWithTheNeighborSetAndNotWithCosts() throws MalformedException {
    bench.hello(2, sym(1));
    int ansn = bench.lastTc().ansn();
    bench.quality = 100;
    bench.run(2 * SECOND);
    assertThat(bench.lastTc())
        .isEqualTo(new Tc(ansn, Tc.OPEN, Tc.OPEN, List.of(new Tc.Entry(node(2), 0x64FF0000))));
    bench.hello(2, sym(1));
    bench.quality = 24;
    bench.hello(2, sym(1));
    bench.run(2 * SECOND);
    assertThat(bench.lastTc())
        .isEqualTo(new Tc(SequenceNumbers.next(ansn), Tc.NO_BORDER, Tc.NO_BORDER, List.of()));
  }

  @Test
  void rfcTcsSetBordersOnlyWhileTheyWithdraw() throws MalformedException {
    Bench rfc = new Bench(Metric.HOP_COUNT);
    rfc.hello(2, sym(1));
    rfc.hello(3, sym(1));
    assertThat(rfc.lastTc().hasBorders()).isFalse();
    rfc.hello(3, new Hello.Entry(node(1), Hello.LinkType.LOST, Hello.NeighborType.NOT, 0));
    assertThat(rfc.lastTc().isWhole()).isTrue();
    rfc.run(310 * SECOND);
    assertThat(rfc.lastTc().hasBorders()).isFalse();
  }

  @Test
  void aFlappingLinkTriggersAboutOneUpdateASecond() {
    bench.hello(2, sym(1));
    bench.sent.clear();
    for (int i = 0; i < 400; i++) {
      bench.quality = i % 2 == 0 ? 30 : 255;
      bench.hello(2, sym(1));
    }
    // 20 s: at most 27 periodic packets, and 5 + 20 triggered ones.
    assertThat(bench.sent.stream().map(Sent::packetSeqno).distinct().count()).isBetween(30L, 52L);
  }

  @Test
  void theFarewellWithdrawsEverythingTwice() throws MalformedException {
    bench.hello(2, sym(1));
    bench.sent.clear();
    bench.router.shutDown(bench.now);
    assertThat(bench.sent)
        .extracting(sent -> sent.message().type())
        .containsExactly(Message.LQ_TC, Message.LQ_HELLO, Message.LQ_TC, Message.LQ_HELLO);
    assertThat(bench.lastTc().entries()).isEmpty();
    assertThat(Hello.decode(Family.IPV4, Dialect.LQ, bench.sent.get(1).message().body()).entries())
        .extracting(Hello.Entry::linkCode)
        .containsExactly(3);
    assertThat(bench.routes).isEmpty();
  }
}
