package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.wire.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is flooded when, among jolsrd nodes and beside one that cannot ask for repair. */
class QuietMeshTest {
  private static final String NETWORK = "Hna4 { 192.0.2.0/24 } MainIp 10.0.0.1 ";
  private static final String LEGACY = "LinkQualityAlgorithm \"etx_ff\"";

  private static GraphMesh settled(Graph graph) {
    GraphMesh mesh = new GraphMesh(graph, 1, "", "");
    mesh.runSeconds(70);
    return mesh;
  }

  @Test
  void aTcGoesOutEverySecondButTravelsOnlyInTimeForItsValidity() {
    GraphMesh mesh = settled(Graph.chain(6));
    mesh.reload(0, NETWORK);
    mesh.runSeconds(5);
    long changes = mesh.nodes.get(5).routeChanges();
    Floods floods = new Floods(mesh);
    mesh.runSeconds(1000);
    assertThat(floods.of(0, Message.LQ_TC)).hasSizeGreaterThanOrEqualTo(1000);
    assertThat(floods.of(0, Message.LQ_TC)).filteredOn(each -> each.ttl() > 1).hasSizeBetween(4, 7);
    assertThat(floods.of(0, Message.HNA)).hasSizeBetween(4, 7);
    assertThat(mesh.nodes.get(5).routeChanges()).isEqualTo(changes);
  }

  @ParameterizedTest
  @CsvSource({"'',TcInterval 1,202,12", "LinkQualityFishEye 0,'',202,100", "'',HnaInterval 5,4,20"})
  void whatTheFileSaysKeepsItsMeaning(String global, String timers, int type, int leastFloods) {
    GraphMesh mesh = settled(Graph.chain(4));
    mesh.restart(0, NETWORK + global, timers);
    mesh.runSeconds(60);
    Floods floods = new Floods(mesh);
    mesh.runSeconds(100);
    assertThat(floods.of(0, type))
        .filteredOn(Floods.Sent::isWhole)
        .hasSizeBetween(leastFloods, leastFloods * 4 / 3);
    assertThat(floods.of(3, Message.LQ_TC))
        .as("the others stay quiet")
        .filteredOn(each -> each.ttl() > 1)
        .hasSizeLessThan(2);
  }

  @Test
  void aNodeThatCannotAskGetsOlsrdsPaceForAsLongAsItIsThere() {
    Graph chain = Graph.chain(24);
    GraphMesh mesh = settled(chain);
    mesh.reload(0, NETWORK);
    mesh.runSeconds(10);
    mesh.restart(23, LEGACY, "TcInterval 5");
    mesh.runSeconds(15);
    assertThat(mesh.nodes.get(23).snapshot().router().routes()).hasSize(23 + 1);

    mesh.runSeconds(600);
    Floods floods = new Floods(mesh);
    mesh.runSeconds(200);
    assertThat(floods.of(0, Message.HNA)).hasSizeBetween(40, 54);
    assertThat(floods.of(0, Message.LQ_TC))
        .filteredOn(each -> each.ttl() > 1)
        .hasSizeBetween(40, 54);
    assertThat(floods.of(0, Message.LQ_TC)).filteredOn(Floods.Sent::isWhole).hasSizeBetween(5, 7);

    mesh.restart(23, "", "");
    mesh.runSeconds(305);
    floods = new Floods(mesh);
    mesh.runSeconds(100);
    assertThat(floods.of(0, Message.HNA)).hasSizeLessThan(2);
  }

  @Test
  void aCostIsNewsOnlyOnALinkThatAPathTakes() {
    Graph triangle = Graph.ring(3);
    triangle.link(0, 1, 100, 100);
    GraphMesh mesh = settled(triangle);
    // Past the first minutes, in which any drift is told.
    for (int quality : List.of(39, 38, 39, 38, 39, 38)) {
      mesh.reload(0, "InterfaceDefaults { LinkQualityMult 10.0.0.2 0." + quality + " }");
      mesh.runSeconds(220);
    }
    while (!isJustFlooded(mesh)) {
      // The next repeat is then minutes away.
    }
    Floods floods = new Floods(mesh);
    mesh.reload(0, "InterfaceDefaults { LinkQualityMult 10.0.0.2 0.15 }");
    mesh.runSeconds(30);
    assertThat(floods.of(0, Message.LQ_TC)).noneMatch(Floods.Sent::isWhole);

    triangle.unlink(1, 2);
    mesh.runSeconds(8);
    triangle.link(0, 1, 38, 100);
    mesh.runSeconds(8);
    mesh.assertRoutesAreShortest();
  }

  private static boolean isJustFlooded(GraphMesh mesh) {
    Floods floods = new Floods(mesh);
    mesh.runSeconds(1);
    return floods.of(0, Message.LQ_TC).stream().anyMatch(Floods.Sent::isWhole);
  }

  @Test
  void aLinkThatKeepsFadingStopsMakingNewsAndIsAvoided() {
    GraphMesh mesh = settled(Graph.ring(4));
    mesh.copies =
        (from, to) -> from + to == 1 && mesh.timeline.nowNanos() / SECOND % 20 < 4 ? 0 : 1;
    mesh.runSeconds(200);
    long changes = mesh.nodes.stream().mapToLong(VirtualNode::routeChanges).sum();
    Floods floods = new Floods(mesh);
    mesh.runSeconds(600);
    assertThat(floods.of(0, Message.LQ_TC))
        .as("for 30 outages")
        .filteredOn(Floods.Sent::isWhole)
        .hasSizeLessThan(7);
    assertThat(mesh.nodes.stream().mapToLong(VirtualNode::routeChanges).sum()).isEqualTo(changes);
    assertThat(List.of(mesh.nodes.get(0).nextHop(2), mesh.nodes.get(1).nextHop(3)))
        .containsExactly(3, 2);

    mesh.copies = (from, to) -> 1;
    mesh.runSeconds(400);
    mesh.assertRoutesAreShortest();
  }

  @ParameterizedTest
  @CsvSource({"255,'',1,1", "200,'',3,4", "255,MprCoverage 7,6,6"})
  void relaysAreAsManyAsTheLossesNeed(int quality, String global, int least, int most) {
    Graph graph = Graph.empty(8);
    for (int relay = 1; relay <= 6; relay++) {
      graph.link(0, relay, 255, 255);
      graph.link(relay, 7, quality, quality - (255 - quality) * 2);
    }
    GraphMesh mesh = new GraphMesh(graph, 1, global, "");
    mesh.runSeconds(40);
    assertThat(mesh.nodes.get(0).snapshot().router().neighbors())
        .filteredOn(RouterSnapshot.NeighborState::mpr)
        .hasSizeBetween(least, most);
  }

  @Test
  void aLinkThatWorsensStepByStepIsNotHeldBackWhenItImproves() {
    Graph pair = Graph.empty(2);
    pair.link(0, 1, 255, 255);
    GraphMesh mesh = settled(pair);
    for (String multiplier : List.of("0.7", "0.5", "0.35", "0.25", "0.18")) {
      mesh.reload(0, "InterfaceDefaults { LinkQualityMult default " + multiplier + " }");
      mesh.runSeconds(10);
    }
    mesh.reload(0, "");
    mesh.runSeconds(6);
    assertThat(mesh.nodes.get(1).snapshot().router().routes().get(0).cost())
        .isLessThan(Metric.UNIT_COST * 3 / 2);
  }
}
