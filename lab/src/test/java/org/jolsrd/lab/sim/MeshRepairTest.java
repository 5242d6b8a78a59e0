package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Neighbours mend what floods have missed. */
class MeshRepairTest {
  private static final Prefix NETWORK = Prefix.parse("192.0.2.0/24");

  static LongStream seeds() {
    return LongStream.range(0, 12);
  }

  private static List<Prefix> networks(GraphMesh mesh, int node) {
    return mesh.nodes.get(node).snapshot().router().networks().stream()
        .map(RouterSnapshot.Announced::item)
        .toList();
  }

  private static String hna(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(i -> "172.16." + i / 256 + "." + i % 256 + "/32")
        .collect(Collectors.joining(" ", "Hna4 { ", " }"));
  }

  /** Nothing crosses between two neighbours for a moment too short to be noticed. */
  private static void unheard(GraphMesh mesh, int a, int b, Runnable event) {
    mesh.copies = (from, to) -> Set.of(from, to).equals(Set.of(a, b)) ? 0 : 1;
    event.run();
    mesh.timeline.run(300 * MILLISECOND);
    mesh.copies = (from, to) -> 1;
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aNodeThatJoinsHasAllRoutesWithinThreeSecondsAndOnlyItsNeighborsFlood(long seed) {
    Graph graph = Graph.random(new SplittableRandom(seed), 40);
    GraphMesh mesh = new GraphMesh(graph, seed, "", "");
    mesh.runSeconds(1);
    mesh.nodes.get(39).crash();
    mesh.runSeconds(140);
    Floods floods = new Floods(mesh);
    mesh.restart(39);
    mesh.runSeconds(3);
    assertThat(mesh.nodes.get(39).snapshot().router().routes()).hasSize(39);
    assertThat(mesh.nodes.subList(0, 39)).allMatch(node -> node.nextHop(39) >= 0);
    assertThat(floods.whole())
        .map(Floods.Sent::originator)
        .filteredOn(node -> node != 39 && !graph.neighbors(39).contains(node))
        .hasSizeLessThan(4);
  }

  @Test
  void aNodeThatJoinsGetsMoreThanOneAnswerHolds() {
    GraphMesh mesh = new GraphMesh(Graph.chain(3), 1, "", "");
    mesh.runSeconds(1);
    mesh.reload(0, hna(0, 12_000));
    mesh.runSeconds(20);
    mesh.restart(2);
    mesh.runSeconds(3);
    assertThat(networks(mesh, 2)).hasSize(12_000);
  }

  @Test
  void aHubsSplitTcIsRepairedAndShrinks() {
    Graph star = Graph.empty(171);
    IntStream.range(1, 170).forEach(leaf -> star.link(0, leaf, 255, 255));
    star.link(169, 170, 255, 255);
    GraphMesh mesh = new GraphMesh(star, 1, "", "");
    mesh.runSeconds(20);
    mesh.restart(170);
    mesh.runSeconds(3);
    assertThat(mesh.nodes.get(170).snapshot().router().routes()).hasSize(170);

    IntStream.range(1, 100).forEach(leaf -> star.unlink(0, leaf));
    mesh.runSeconds(30);
    mesh.restart(170);
    mesh.runSeconds(8);
    assertThat(mesh.nodes.get(170).snapshot().router().routes()).hasSize(71);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aLostAnnouncementIsMendedWithoutAnotherFlood(long seed) {
    GraphMesh mesh = new GraphMesh(Graph.chain(7), seed, "", "");
    mesh.runSeconds(70);
    unheard(mesh, 1, 2, () -> mesh.reload(0, "Hna4 { " + NETWORK + " }"));
    assertThat(networks(mesh, 1)).containsExactly(NETWORK);
    assertThat(networks(mesh, 6)).isEmpty();
    Floods floods = new Floods(mesh);
    mesh.runSeconds(3);
    assertThat(networks(mesh, 6)).containsExactly(NETWORK);
    assertThat(floods.of(0, Message.HNA)).isEmpty();
  }

  @Test
  void aWithdrawalThatWasNeverHeardStillTakesEffect() {
    GraphMesh mesh = new GraphMesh(Graph.chain(5), 1, "", "");
    mesh.runSeconds(1);
    mesh.reload(0, hna(0, 200));
    mesh.runSeconds(60);
    mesh.copies = (from, to) -> from == 1 && to == 2 ? 0 : 1;
    mesh.reload(0, hna(190, 5));
    mesh.runSeconds(6);
    assertThat(networks(mesh, 4)).hasSize(200);
    mesh.copies = (from, to) -> 1;
    mesh.runSeconds(8);
    assertThat(networks(mesh, 4)).hasSize(5);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void anEmptyRecordIsFloodedOnlyWhileTheOldOneIsValid(long seed) {
    GraphMesh mesh = new GraphMesh(Graph.ring(5), seed, "", "");
    mesh.runSeconds(1);
    mesh.reload(0, "Hna4 { " + NETWORK + " }");
    mesh.runSeconds(50);
    mesh.reload(0, "");
    mesh.runSeconds(320);
    Floods floods = new Floods(mesh);

    mesh.runSeconds(500);

    assertThat(floods.of(0, Message.HNA)).isEmpty();
  }

  /** With no checkpoint, as after a reboot, the new process knows nothing of the old one. */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void whatAnEarlierProcessLeftInTheMeshIsReplaced(long seed) {
    GraphMesh mesh = new GraphMesh(Graph.chain(5), seed, "", "");
    mesh.runSeconds(1);
    mesh.reload(0, "Hna4 { " + NETWORK + " }");
    mesh.runSeconds(20 + seed * 4);
    assertThat(networks(mesh, 4)).containsExactly(NETWORK);
    mesh.restart(0, "", "");
    mesh.runSeconds(10);
    assertThat(networks(mesh, 4)).isEmpty();
    mesh.runSeconds(30);
    assertRepairRests(mesh);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aRestartedNodeFindsEachRouteOnceAndKeepsIt(long seed) {
    GraphMesh mesh = new GraphMesh(Graph.chain(5), seed, "", "");
    mesh.runSeconds(40);
    long changes = mesh.nodes.get(0).routeChanges();
    mesh.resume(0, seed * seed * 250 * MILLISECOND);
    mesh.runSeconds(30);
    assertThat(mesh.nodes.get(0).routeChanges() - changes).isEqualTo(4);
  }

  @Test
  void repeatsThatAreAllLostCostNoRoute() {
    GraphMesh mesh = new GraphMesh(Graph.chain(6), 1, "", "");
    boolean[] isLost = new boolean[1];
    mesh.runSeconds(70);
    mesh.onSent = (from, message) -> isLost[0] |= from == 2 && message.hops() > 0;
    mesh.copies =
        (from, to) -> {
          boolean lost = isLost[0] && to == 3;
          isLost[0] &= to != 3;
          return lost ? 0 : 1;
        };
    long changes = mesh.nodes.get(5).routeChanges();
    mesh.runSeconds(1500);
    assertThat(mesh.nodes.get(5).routeChanges()).isEqualTo(changes);
    assertThat(mesh.nodes.get(3).snapshot().router().counters().get(Counter.REPAIRS_OPENED))
        .isGreaterThan(8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNodeThatIsGoneIsForgottenEverywhere(boolean saysFarewell) {
    Graph ring = Graph.ring(8);
    GraphMesh mesh = new GraphMesh(ring, 1, "", "");
    mesh.runSeconds(1);
    mesh.reload(0, "Hna4 { " + NETWORK + " }");
    mesh.runSeconds(400);
    if (saysFarewell) {
      mesh.nodes.get(0).drive(node -> node.shutDown(mesh.timeline.nowNanos()));
    }
    mesh.nodes.get(0).crash();
    // Only a node that has crashed may wait for the validity.
    mesh.runSeconds(saysFarewell ? 2 : 325);
    for (int node = 1; node < 8; node++) {
      assertThat(networks(mesh, node)).isEmpty();
      assertThat(mesh.nodes.get(node).snapshot().router().edges())
          .noneMatch(edge -> edge.from().equals(VirtualNode.address(0)));
    }
    mesh.runSeconds(saysFarewell ? 10 : 0);
    assertRepairRests(mesh);
  }

  private static void assertRepairRests(GraphMesh mesh) {
    List<Integer> types = new ArrayList<>();
    mesh.onSent = (from, message) -> types.add(message.type());
    mesh.runSeconds(40);
    assertThat(types).contains(224);
    assertThat(types)
        .as("only a flood on its way opens an exchange")
        .filteredOn(type -> type == 225)
        .hasSizeLessThan(3);
  }
}
