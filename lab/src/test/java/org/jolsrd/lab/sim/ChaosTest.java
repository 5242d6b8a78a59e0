package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

class ChaosTest {
  static LongStream seeds() {
    return LongStream.range(0, 16);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void afterAnyFaultsTheMeshSettlesOnShortestPaths(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = Graph.random(random, random.nextInt(4, 20));
    GraphMesh mesh = new GraphMesh(graph, seed, seed % 4 == 3 ? "LinkQualityLevel 0" : "", "");
    mesh.runSeconds(2);
    for (int round = 0; round < 8; round++) {
      double loss = random.nextDouble(0.4);
      int border = random.nextBoolean() ? 0 : random.nextInt(graph.size());
      int deaf = random.nextInt(graph.size());
      mesh.maxDelayNanos = random.nextLong(MILLISECOND, 1500 * MILLISECOND);
      mesh.copies =
          (from, to) ->
              (from < border) != (to < border)
                      || (to == deaf && from % 2 == 0)
                      || random.nextDouble() < loss
                  ? 0
                  : random.nextInt(1, 3);
      mesh.restart(random.nextInt(graph.size()));
      mesh.runSeconds(random.nextInt(1, 25));
    }
    mesh.copies = (from, to) -> 1;
    mesh.maxDelayNanos = 2 * MILLISECOND;
    mesh.runSeconds(70);
    mesh.assertEveryPairConnects();
    // Links that have flapped stay dearer for a while, and the last drift waits for a repeat.
    mesh.runSeconds(seed % 4 == 3 ? 0 : 360);
    mesh.assertMprsCover();
    mesh.assertRoutesAreShortest();
  }

  @Test
  void noMessageCirclesARingWithSlowLinks() {
    GraphMesh mesh = new GraphMesh(Graph.ring(8), 1, "LinkQualityFishEye 0", "");
    mesh.maxDelayNanos = 2 * SECOND;
    mesh.runSeconds(2);
    for (int node = 0; node < 8; node++) {
      mesh.restart(node);
      mesh.runSeconds(15);
    }
    assertThat(mesh.mostHops).as("a copy that came round again would have more").isEqualTo(7);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aSilentCutHealsWithinThreeSeconds(long seed) {
    Graph ring = Graph.ring(6);
    GraphMesh mesh = new GraphMesh(ring, seed, "", "");
    mesh.runSeconds(40);
    ring.unlink(1, 2);
    mesh.runSeconds(3);
    assertThat(Stream.iterate(0, at -> mesh.nodes.get(at).nextHop(2)).limit(5))
        .containsExactly(0, 5, 4, 3, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "LinkQualityAlgorithm \"etx_ff\"", "LinkQualityLevel 0 UseHysteresis yes"})
  void anAnnouncedPauseMovesNoRouteUntilItIsOverdue(String settings) {
    GraphMesh mesh = new GraphMesh(Graph.ring(5), 1, settings, "");
    mesh.runSeconds(60);
    VirtualNode neighbor = mesh.nodes.get(0);
    long changes = neighbor.routeChanges();
    mesh.nodes.get(1).drive(node -> node.announcePause(mesh.timeline.nowNanos()));
    mesh.nodes.get(1).crash();

    mesh.runSeconds(11);
    assertThat(neighbor.nextHop(2)).isOne();
    assertThat(neighbor.routeChanges()).isEqualTo(changes);

    mesh.runSeconds(12);
    assertThat(neighbor.nextHop(2)).isEqualTo(4);
  }

  @Test
  void aLinkWithSteadyLossDoesNotFlap() {
    Graph pair = Graph.empty(2);
    pair.link(0, 1, 255, 255);
    GraphMesh mesh = new GraphMesh(pair, 1, "", "");
    mesh.copies = (from, to) -> mesh.random.nextDouble() < 0.3 ? 0 : 1;
    mesh.runSeconds(60);
    long changes = mesh.nodes.get(0).routeChanges();
    mesh.runSeconds(3600);
    assertThat(mesh.nodes.get(0).nextHop(1)).isOne();
    assertThat(mesh.nodes.get(0).routeChanges()).isEqualTo(changes);
  }

  /** The lossy link costs about 2, and at 3 the way round the ring would win. */
  @Test
  void chanceRunsOfLossSeldomMoveARoute() {
    assertThat(seeds().map(ChaosTest::routeChangesInAnHour).average().orElseThrow()).isLessThan(6);
  }

  private static long routeChangesInAnHour(long seed) {
    GraphMesh mesh = new GraphMesh(Graph.ring(6), seed, "", "");
    mesh.runSeconds(50);
    mesh.copies = (from, to) -> from + to == 1 && mesh.random.nextDouble() < 0.3 ? 0 : 1;
    mesh.runSeconds(35);
    long before = mesh.nodes.stream().mapToLong(VirtualNode::routeChanges).sum();
    mesh.runSeconds(3600);
    return mesh.nodes.stream().mapToLong(VirtualNode::routeChanges).sum() - before;
  }

  /** One node is real. The others are played, at olsrd's slowest fish-eye pace. */
  @Test
  void aDayInBerlinWithNodesComingAndGoingKeepsMemoryFlat() throws IOException {
    ScriptedMesh berlin =
        new ScriptedMesh(
            Graph.shared("berlin.tsv").qualities().stream().map(Map::keySet).toList(), 1);
    LoneNode lone = new LoneNode(berlin);
    List<Long> bytes = new ArrayList<>();
    for (int round = 1; round <= 86_400 / 40; round++) {
      berlin.replaceSomeNode();
      lone.receive(berlin.nextTcs(berlin.size(), 0.1), 40 * SECOND);
      if (round % 180 == 0) {
        lone.node().drive(node -> bytes.add(GraphLayout.parseInstance(node).totalSize()));
      }
    }
    assertThat(lone.node().snapshot().router().routes()).hasSizeGreaterThan(100);
    assertThat(Collections.max(bytes)).as("%s", bytes).isLessThan(bytes.get(0) * 11 / 10);
  }
}
