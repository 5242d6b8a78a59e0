package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Repairing the tree must give what building it anew gives. */
class RepairTest {
  private static final int NODES = 30;

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void anyRunOfChangesEndsInTheSameRoutes(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Bench bench = new Bench(Metric.ETX_FF);
    IntStream.of(2, 3, 4).forEach(neighbor -> bench.hello(neighbor, Bench.sym(1)));
    IntStream.of(7, 8, 9).forEach(gateway -> bench.receive(2, bench.hna(gateway, "0.0.0.0/0")));
    long reached = 0;
    for (int round = 0; round < 400; round++) {
      int ansn = round;
      bench.receive(
          2,
          random
              .ints(random.nextInt(1, 6), 2, NODES)
              .distinct()
              .mapToObj(node -> bench.tc(node, randomTc(random, ansn)))
              .toArray(Message[]::new));
      if (round % 4 == 0) {
        Set<Route> repaired = Set.copyOf(bench.snapshot().routes());
        // A new interface forces a full calculation.
        bench.addInterface("spare", 101, 1500, InterfaceSettings.Mode.MESH);
        bench.run(50 * MILLISECOND);
        assertThat(repaired).containsExactlyInAnyOrderElementsOf(bench.snapshot().routes());
        reached += repaired.size();
      }
    }
    assertThat(reached).isGreaterThan(1000);
  }

  /** Few distinct costs, so that ties are common. */
  private static Tc randomTc(RandomGenerator random, int ansn) {
    int[] qualities = {0xFFFF0000, 0xFFFF0000, 0x80FF0000, 0x10100000};
    return new Tc(
        ansn,
        Tc.OPEN,
        Tc.OPEN,
        random
            .ints(random.nextInt(25), 1, NODES)
            .distinct()
            .mapToObj(node -> new Tc.Entry(Bench.node(node), qualities[random.nextInt(4)]))
            .toList());
  }
}
