package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** TCs that come late, or in olsrd's fragments. */
class TcOrderTest {
  private final Bench bench = new Bench(Metric.ETX_FF);

  @BeforeEach
  void chain() {
    bench.hello(2, Bench.sym(1));
    bench.receive(2, bench.tc(2, 1, 1, 3), bench.tc(3, 1, 2));
  }

  @ParameterizedTest(name = "{0} TCs, {1} s late")
  @CsvSource({"1,6", "1,25", "8,6", "1,200"})
  void lateTcsAreNotBelieved(int count, int seconds) {
    Message[] late = Stream.generate(() -> bench.tc(3, 1, 2)).limit(count).toArray(Message[]::new);
    bench.receive(2, bench.tc(4, 1, 3), bench.tc(3, 2, 2, 4));
    bench.run(seconds * SECOND);
    bench.receive(2, late);
    assertThat(bench.route(4)).isNotNull();
    assertThat(bench.count(Counter.STALE_TCS)).isEqualTo(count);
  }

  @Test
  void aSlowPathBesideAFastOneNeverWins() {
    Deque<Message> slow = new ArrayDeque<>();
    bench.receive(2, bench.tc(4, 1, 3));
    for (int ansn = 2; ansn < 40; ansn++) {
      slow.add(bench.tc(3, ansn++, 2));
      bench.receive(2, bench.tc(3, ansn, 2, 4));
      bench.run(SECOND);
      if (slow.size() > 6) {
        bench.receive(2, slow.remove());
      }
      assertThat(bench.route(4)).isNotNull();
    }
  }

  /**
   * As a little-endian olsrd cuts them: sorted by the last octet, with borders in network order.
   */
  private List<Message> fragments(int ansn, List<Integer> neighbors) {
    List<List<Integer>> runs =
        Lists.partition(
            neighbors.stream()
                .sorted(
                    Comparator.comparingInt((Integer each) -> each & 255)
                        .thenComparingInt(each -> each))
                .toList(),
            70);
    List<Message> messages = new ArrayList<>();
    int lower = Tc.OPEN;
    for (int i = 0; i < runs.size(); i++) {
      List<Integer> run = runs.get(i);
      int upper =
          i == runs.size() - 1
              ? Tc.OPEN
              : 32 - node(Iterables.getLast(run)).commonBits(node(runs.get(i + 1).get(0)));
      messages.add(
          bench.tc(
              3,
              new Tc(
                  ansn,
                  lower,
                  upper,
                  Bench.entries(run.stream().mapToInt(each -> each).toArray()))));
      lower = upper;
    }
    return messages;
  }

  @ParameterizedTest(name = "{0} /24s, loss {1}")
  @CsvSource({"4,0", "4,0.3", "1,0", "1,0.3"})
  void aHubsSplitTcRemovesOnlyTheNeighborThatLeft(int subnets, double loss) {
    SplittableRandom random = new SplittableRandom(1);
    List<Integer> steady = new ArrayList<>(List.of(2));
    IntStream.range(0, 180).forEach(i -> steady.add(i % subnets * 256 + 10 + i / subnets));
    steady.subList(1, steady.size()).forEach(leaf -> bench.receive(2, bench.tc(leaf, 1, 3)));
    bench.receive(2, bench.tc(5, 1, 3));
    fragments(2, steady).forEach(fragment -> bench.receive(2, fragment));
    for (int ansn = 3; ansn < 40; ansn++) {
      boolean visiting = ansn % 2 == 0;
      boolean whole = true;
      for (Message fragment :
          fragments(
              ansn,
              Stream.concat(steady.stream(), Stream.of(5).filter(unused -> visiting)).toList())) {
        if (random.nextDouble() < loss) {
          whole = false;
        } else {
          bench.receive(2, fragment);
        }
        assertThat(steady).allMatch(each -> bench.route(each) != null);
      }
      if (whole) {
        assertThat(bench.route(5) != null).isEqualTo(visiting);
      }
      bench.run(10 * SECOND);
    }
  }
}
