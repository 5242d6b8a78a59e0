package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A short silence must not cost more than it lasts, and a long one must not hide a detour. */
class SilenceTest {
  static final String SLOW =
      "HelloInterval 5 HelloValidityTime 100 TcInterval 3 TcValidityTime 500 MidInterval 30 MidValidityTime 500 HnaInterval 30 HnaValidityTime 500";

  private static long routeChanges(GraphMesh mesh) {
    return mesh.nodes.stream().mapToLong(VirtualNode::routeChanges).sum();
  }

  @ParameterizedTest(name = "{0} s of silence {1}")
  @CsvSource({
    "7,''",
    "15,''",
    "90,''",
    "60,LinkQualityAlgorithm \"etx_ff\"",
    "60,LinkQualityAlgorithm \"etx_fpm\"",
    "40,LinkQualityAlgorithm \"snr_map_ffeth\""
  })
  void aBridgeThatFadesLosesNoRoute(int seconds, String settings) {
    GraphMesh mesh = new GraphMesh(Graph.chain(5), seconds, settings, SLOW);
    mesh.runSeconds(120);
    long changes = routeChanges(mesh);
    mesh.copies = (from, to) -> from + to == 3 ? 0 : 1;
    mesh.runSeconds(seconds);
    mesh.copies = (from, to) -> 1;
    mesh.runSeconds(100);
    assertThat(routeChanges(mesh)).isEqualTo(changes);
    assertThat(mesh.nodes.get(0).nextHop(4)).isOne();
  }

  @Test
  void aNodeWhoseLinksAllFadeStaysRouted() {
    GraphMesh mesh = new GraphMesh(Graph.ring(6), 1, "", SLOW);
    mesh.runSeconds(60);
    mesh.copies = (from, to) -> from == 1 || to == 1 ? 0 : 1;
    mesh.runSeconds(3);
    assertThat(mesh.nodes.get(0).nextHop(2)).as("transit goes round").isEqualTo(5);
    for (int second = 0; second < 30; second++) {
      mesh.copies = second == 12 ? (from, to) -> 1 : mesh.copies;
      mesh.runSeconds(1);
      assertThat(List.of(mesh.nodes.get(4).nextHop(1), mesh.nodes.get(1).nextHop(4)))
          .doesNotContain(-1);
    }
  }

  @Test
  void aLastLinkEndsWithItsHello() {
    Graph chain = Graph.chain(3);
    GraphMesh mesh = new GraphMesh(chain, 1, "", "");
    mesh.runSeconds(60);
    chain.unlink(1, 2);
    mesh.runSeconds(17);
    assertThat(mesh.nodes.get(0).nextHop(2)).isOne();
    mesh.runSeconds(6);
    assertThat(mesh.nodes.get(0).nextHop(2)).isEqualTo(-1);
  }

  /** Each link of the way round costs 72, so the silent one would win at its highest cost too. */
  @ParameterizedTest
  @ValueSource(strings = {"link", "one way", "other way", "node"})
  void aDetourIsTakenHoweverDear(String failure) {
    Graph ring = Graph.ring(5);
    List.of(2, 3, 4).forEach(node -> ring.link(node, (node + 1) % 5, 30, 30));
    GraphMesh mesh = new GraphMesh(ring, 1, "", SLOW);
    mesh.runSeconds(120);
    assertThat(mesh.nodes.get(0).nextHop(2)).isOne();
    mesh.copies =
        (from, to) ->
            switch (failure) {
                  case "link" -> from + to == 1;
                  case "one way" -> from == 0 && to == 1;
                  case "other way" -> from == 1 && to == 0;
                  default -> from == 1 || to == 1;
                }
                ? 0
                : 1;
    mesh.runSeconds(9);
    assertThat(Stream.iterate(0, at -> mesh.nodes.get(at).nextHop(2)).limit(4))
        .containsExactly(0, 4, 3, 2);
  }
}
