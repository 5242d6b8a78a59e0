package org.jolsrd.lab.sim;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;

/** Nodes that hear their neighbours in a graph. LinkQualityMult gives each link its quality. */
final class GraphMesh implements VirtualNode.Medium {
  final Timeline timeline = new Timeline();
  final List<VirtualNode> nodes = new ArrayList<>();
  final SplittableRandom random;

  /** How many copies of a packet arrive, given sender and receiver. */
  BiFunction<Integer, Integer, Integer> copies = (from, to) -> 1;

  long maxDelayNanos = 2 * MILLISECOND;
  int mostHops;

  /** Hears of every message that is sent, with the node that sends it. */
  BiConsumer<Integer, Message> onSent = (from, message) -> {};

  private final Graph graph;
  private final List<Config> configs = new ArrayList<>();

  GraphMesh(Graph graph, long seed, String global, String perInterface) {
    this.graph = graph;
    random = new SplittableRandom(seed);
    for (int i = 0; i < graph.size(); i++) {
      String multipliers =
          graph.qualities().get(i).entrySet().stream()
              .map(
                  end ->
                      "\nLinkQualityMult "
                          + VirtualNode.address(end.getKey())
                          + " "
                          + Text.fixed(Math.min(1, (end.getValue() + 0.01) / 255), 6))
              .collect(joining());
      configs.add(VirtualNode.config(global, perInterface + multipliers));
      nodes.add(new VirtualNode(i, timeline, this));
      int index = i;
      timeline.at(random.nextLong(SECOND), () -> restart(index));
    }
  }

  void restart(int index) {
    nodes.get(index).start(configs.get(index), UnaryOperator.identity(), random.split());
  }

  /** Restarts a node with another file, in which all its links are perfect. */
  void restart(int index, String global, String perInterface) {
    configs.set(index, VirtualNode.config(global, perInterface));
    restart(index);
  }

  /** Kills a node, and starts it some time later from what it had noted. */
  void resume(int index, long afterNanos) {
    VirtualNode node = nodes.get(index);
    RouterMemory[] memory = new RouterMemory[1];
    node.drive(running -> memory[0] = running.memory());
    node.crash();
    timeline.run(afterNanos);
    node.start(configs.get(index), UnaryOperator.identity(), random.split(), memory[0]);
  }

  void reload(int index, String global) {
    configs.set(index, VirtualNode.config(global, ""));
    nodes.get(index).drive(node -> node.reconfigure(timeline.nowNanos(), configs.get(index)));
  }

  void runSeconds(long seconds) {
    timeline.run(seconds * SECOND);
  }

  @Override
  public void broadcast(VirtualNode from, ByteBuffer packet) {
    try {
      Packet.decode(Family.IPV4, packet)
          .messages()
          .forEach(
              message -> {
                mostHops = Math.max(mostHops, message.hops());
                onSent.accept(from.index(), message);
              });
    } catch (MalformedException e) {
      throw new AssertionError(e);
    }
    for (int to : graph.neighbors(from.index())) {
      for (int copy = copies.apply(from.index(), to); copy > 0; copy--) {
        timeline.after(
            random.nextLong(maxDelayNanos), () -> nodes.get(to).receive(from.index(), packet));
      }
    }
  }

  /** Each node's MPRs reach all that are two hops away. */
  void assertMprsCover() {
    for (VirtualNode node : nodes) {
      Set<Integer> uncovered = new TreeSet<>();
      graph
          .neighbors(node.index())
          .forEach(neighbor -> uncovered.addAll(graph.neighbors(neighbor)));
      uncovered.removeAll(graph.neighbors(node.index()));
      uncovered.remove(node.index());
      node.snapshot().router().neighbors().stream()
          .filter(RouterSnapshot.NeighborState::mpr)
          .forEach(mpr -> uncovered.removeAll(graph.neighbors(VirtualNode.index(mpr.address()))));
      assertThat(uncovered).as("two-hop nodes of %d without an MPR", node.index()).isEmpty();
    }
  }

  /** Following next hops leads from every node to every other that the graph connects it to. */
  void assertEveryPairConnects() {
    for (VirtualNode node : nodes) {
      for (int destination : graph.distances(node.index(), true).keySet()) {
        int at = node.index();
        for (int hop = 0; hop < nodes.size() && at >= 0 && at != destination; hop++) {
          at = nodes.get(at).nextHop(destination);
        }
        assertThat(at).as("where packets from %d end", node.index()).isEqualTo(destination);
      }
    }
  }

  /** Every route costs the least that is possible, and following next hops costs just that. */
  void assertRoutesAreShortest() {
    boolean hopCount = configs.get(0).metric() == Metric.HOP_COUNT;
    for (VirtualNode node : nodes) {
      Map<Integer, Long> expected = graph.distances(node.index(), hopCount);
      Map<Integer, Long> claimed =
          node.snapshot().router().routes().stream()
              .collect(
                  Collectors.toMap(route -> VirtualNode.index(route.originator()), Route::cost));
      assertThat(claimed).as("route costs of node %d", node.index()).isEqualTo(expected);
      expected.forEach(
          (destination, cost) -> {
            long walked = 0;
            for (int at = node.index(); at != destination && walked <= cost; ) {
              int next = nodes.get(at).nextHop(destination);
              walked += hopCount ? 1024 : graph.etx(at, next);
              at = next;
            }
            if (walked != cost) {
              throw new AssertionError(
                  "packets from " + node.index() + " to " + destination + " loop or stray");
            }
          });
    }
  }
}
