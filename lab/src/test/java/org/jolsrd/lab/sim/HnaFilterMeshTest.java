package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jolsrd.olsr.net.Prefix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A chain of six, whose two ends announce the same network. */
class HnaFilterMeshTest implements VirtualNode.Medium {
  private static final Prefix NETWORK = Prefix.parse("192.168.1.0/24");
  private static final String NOT_THE_FIRST = "HnaFilter { Refuse 192.168.0.0/16 from 10.0.0.1 }";

  private final Timeline timeline = new Timeline();
  private final List<VirtualNode> nodes = new ArrayList<>();

  @Override
  public void broadcast(VirtualNode from, ByteBuffer packet) {
    nodes.stream()
        .filter(to -> Math.abs(to.index() - from.index()) == 1)
        .forEach(to -> timeline.after(MILLISECOND, () -> to.receive(from.index(), packet)));
  }

  @BeforeEach
  void start() {
    for (int i = 0; i < 6; i++) {
      nodes.add(new VirtualNode(i, timeline, this));
      nodes
          .get(i)
          .start(
              VirtualNode.config(i == 0 || i == 5 ? "Hna4 { " + NETWORK + " }" : "", ""),
              UnaryOperator.identity(),
              new SplittableRandom(i));
    }
    timeline.run(30 * SECOND);
  }

  private void reload(int index, String global) {
    nodes
        .get(index)
        .drive(node -> node.reconfigure(timeline.nowNanos(), VirtualNode.config(global, "")));
    timeline.run(SECOND / 2);
  }

  /** Of the nodes in the middle; -1 for none. */
  private List<Integer> nextHops() {
    return nodes.subList(1, 5).stream()
        .map(
            node ->
                node.snapshot().router().routes().stream()
                    .filter(route -> route.destination().equals(NETWORK))
                    .map(route -> VirtualNode.index(route.nextHop()))
                    .findAny()
                    .orElse(-1))
        .toList();
  }

  @Test
  void aRefusedNetworkIsStillRelayedAndAReloadActsAtOnce() {
    reload(1, "HnaFilter { Refuse any }");
    assertThat(nextHops()).containsExactly(-1, 1, 4, 5);
    timeline.run(400 * SECOND);
    assertThat(nextHops()).containsExactly(-1, 1, 4, 5);
    reload(1, "");
    assertThat(nextHops()).containsExactly(0, 1, 4, 5);
  }

  /** The example in docs/policy.md. */
  @Test
  void aFilterOnOneRelayMakesALoopAndTheSameOnAllMakesNone() {
    reload(1, NOT_THE_FIRST);
    assertThat(nextHops()).containsExactly(2, 1, 4, 5);
    List.of(2, 3, 4).forEach(index -> reload(index, NOT_THE_FIRST));
    assertThat(nextHops()).containsExactly(2, 3, 4, 5);
  }
}
