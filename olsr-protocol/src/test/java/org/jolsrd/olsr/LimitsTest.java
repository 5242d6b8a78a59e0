package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private final Bench bench = new Bench(Metric.ETX_FF);

  @BeforeEach
  void learnARoute() {
    bench.hello(2, Bench.sym(1));
    bench.receive(2, bench.tc(2, 1, 1, 3), bench.tc(3, 1, 2));
  }

  @AfterEach
  void theRouteStays() {
    bench.run(5 * SECOND);
    assertThat(bench.route(3)).isNotNull();
  }

  private void flood(int from, Message message) {
    bench.router.onPacket(bench.now, "eth0", Bench.node(from), Packet.encode(1, List.of(message)));
  }

  @Test
  void links() {
    IntStream.range(10, 20 + Limits.LINKS)
        .forEach(node -> flood(node, bench.helloMessage(node, 3)));
    assertThat(bench.snapshot().links()).hasSize(Limits.LINKS);
    assertThat(bench.count(Counter.REFUSED_LINKS)).isEqualTo(11);
  }

  @Test
  void nodes() {
    IntStream.range(10, 20 + Limits.NODES).forEach(node -> flood(2, bench.tc(node, 1, 3)));
    assertThat(bench.snapshot().edges()).hasSizeLessThan(Limits.NODES + 10);
    assertThat(bench.count(Counter.REFUSED_NODES)).isPositive();
  }

  @Test
  void edges() {
    IntStream.range(10, 3510)
        .forEach(node -> flood(2, bench.tc(node, 1, IntStream.range(5000, 5160).toArray())));
    assertThat(bench.snapshot().edges()).hasSize(Limits.EDGES + 1);
    assertThat(bench.count(Counter.REFUSED_EDGES)).isPositive();
  }

  @Test
  void networks() {
    IntStream.range(0, 5 + Limits.NETWORKS)
        .forEach(i -> flood(2, bench.hna(10 + i % 1000, Bench.node(0x100000 + i) + "/32")));
    assertThat(bench.count(Counter.REFUSED_NETWORKS)).isEqualTo(5);
  }
}
