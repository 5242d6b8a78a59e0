package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.stream.LongStream;
import org.jolsrd.olsr.Metric;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A node that has just joined must not draw traffic that it cannot forward yet. */
class NewcomerTest {
  private static final String SLOW =
      "HelloInterval 5.0 HelloValidityTime 100.0 TcInterval 3.0 TcValidityTime 500.0"
          + " HnaInterval 30.0 HnaValidityTime 500.0";
  private static final String GATEWAY = "Hna4 { 0.0.0.0/0 }";
  private static final String LIKE_OLSRD = "LinkQualityAlgorithm \"etx_ff\" ";

  static LongStream seeds() {
    return LongStream.range(0, 10);
  }

  /** In a ring of eleven, node 0 is the gateway. Node 2 is off, so node 3 goes the long way. */
  private static GraphMesh ringWithoutNode2(long seed, String gateway) {
    GraphMesh mesh = new GraphMesh(Graph.ring(11), seed, "", "");
    mesh.runSeconds(1);
    mesh.restart(0, gateway, SLOW);
    mesh.nodes.get(2).crash();
    mesh.runSeconds(120 + 3 * seed);
    assertThat(mesh.nodes.get(3).nextHop(0)).isEqualTo(4);
    return mesh;
  }

  private static void assertNode3MovesToTheShortcutWithoutLoss(GraphMesh mesh) {
    for (int second = 1; second <= 60; second++) {
      mesh.runSeconds(1);
      assertThat(reachesGateway(mesh, 3)).as("after %d s", second).isTrue();
    }
    assertThat(mesh.nodes.get(3).nextHop(0)).isEqualTo(2);
  }

  private static boolean reachesGateway(GraphMesh mesh, int from) {
    int at = from;
    for (int hop = 0; hop < mesh.nodes.size() && at > 0; hop++) {
      at =
          mesh.nodes.get(at).snapshot().router().routes().stream()
              .filter(route -> route.destination().length() == 0)
              .map(route -> VirtualNode.index(route.nextHop()))
              .findAny()
              .orElse(-1);
    }
    return at == 0;
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void theDefaultRouteHoldsWhileAShortcutWaitsForTheGatewaysHna(long seed) {
    GraphMesh mesh = ringWithoutNode2(seed, LIKE_OLSRD + GATEWAY);

    mesh.restart(2);

    assertNode3MovesToTheShortcutWithoutLoss(mesh);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aStockNewcomerIsSparedByItsNeighbors(long seed) {
    GraphMesh mesh = ringWithoutNode2(seed, LIKE_OLSRD + GATEWAY);

    mesh.restart(2, LIKE_OLSRD, SLOW);
    assertNode3MovesToTheShortcutWithoutLoss(mesh);

    mesh.nodes.get(2).drive(node -> node.shutDown(mesh.timeline.nowNanos()));
    mesh.nodes.get(2).crash();
    mesh.runSeconds(3);
    mesh.restart(2);
    assertNode3MovesToTheShortcutWithoutLoss(mesh);
  }

  @Test
  void aNewLinkToANodeThatHasLongBeenThereIsTakenAtOnce() {
    Graph graph = Graph.chain(7);
    GraphMesh mesh = new GraphMesh(graph, 1, "", "");
    mesh.runSeconds(1);
    mesh.restart(3, LIKE_OLSRD, "");
    mesh.runSeconds(120);

    graph.link(0, 6, 255, 255);
    mesh.runSeconds(10);

    assertThat(mesh.nodes.get(1).nextHop(6)).isZero();
  }

  @Test
  void itsOwnRoutesAndThoseToItAreTheBestAtOnce() {
    GraphMesh mesh = ringWithoutNode2(1, LIKE_OLSRD + GATEWAY);

    mesh.restart(2);
    mesh.runSeconds(20);

    assertThat(mesh.nodes.get(3).nextHop(0)).isEqualTo(4);
    assertThat(mesh.nodes.get(3).nextHop(2)).isEqualTo(2);
    assertThat(mesh.nodes.get(2).snapshot().router().routes())
        .filteredOn(route -> route.hops() == 1)
        .hasSize(2)
        .allMatch(route -> route.cost() < 2 * Metric.UNIT_COST);
  }

  /** The long way round leads through stock nodes, which may not agree on it yet. */
  @Test
  void oneOfOursIsReachedDirectlyEvenWhereTheDetourIsShort() {
    GraphMesh mesh = new GraphMesh(Graph.ring(5), 1, "", "");
    mesh.runSeconds(1);
    mesh.restart(0, LIKE_OLSRD, "");
    mesh.nodes.get(2).crash();
    mesh.runSeconds(120);

    mesh.restart(2);
    mesh.runSeconds(10);

    assertThat(mesh.nodes.get(3).snapshot().router().routes())
        .filteredOn(route -> route.originator().equals(VirtualNode.address(2)))
        .singleElement()
        .matches(route -> route.hops() == 1 && route.cost() < 2 * Metric.UNIT_COST);
  }

  @Test
  void whereRepairTeachesItEverythingItCarriesTrafficAtOnce() {
    GraphMesh mesh = ringWithoutNode2(1, GATEWAY);

    mesh.restart(2);
    mesh.runSeconds(15);

    assertThat(mesh.nodes.get(3).nextHop(0)).isEqualTo(2);
    assertThat(reachesGateway(mesh, 3)).isTrue();
  }

  @Test
  void aRestartThatKeepsItsRoutesKeepsItsTraffic() {
    GraphMesh mesh = ringWithoutNode2(1, LIKE_OLSRD + GATEWAY);
    mesh.restart(2);
    mesh.runSeconds(60);
    long changes = mesh.nodes.get(3).routeChanges();

    mesh.resume(2, 500 * MILLISECOND);
    mesh.runSeconds(60);

    assertThat(mesh.nodes.get(3).nextHop(0)).isEqualTo(2);
    assertThat(mesh.nodes.get(3).routeChanges()).isEqualTo(changes);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aNodeThatWasCutOffForLongIsANewcomerAgain(long seed) {
    GraphMesh mesh = ringWithoutNode2(seed, LIKE_OLSRD + GATEWAY);
    mesh.restart(2);
    mesh.runSeconds(60);
    mesh.copies = (from, to) -> from == 2 || to == 2 ? 0 : 1;
    mesh.runSeconds(600);

    mesh.copies = (from, to) -> 1;

    assertNode3MovesToTheShortcutWithoutLoss(mesh);
  }
}
