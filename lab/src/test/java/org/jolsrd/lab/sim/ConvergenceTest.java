package org.jolsrd.lab.sim;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConvergenceTest {
  private static final List<String> FORMS =
      List.of(
          "",
          "LinkQualityLevel 0 MprCoverage 1",
          "MprCoverage 1",
          "LinkQualityLevel 0 MprCoverage 2 UseHysteresis yes");

  static LongStream seeds() {
    return LongStream.range(0, 24);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void randomGraphsSettleOnShortestPaths(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    GraphMesh mesh =
        new GraphMesh(
            Graph.random(random, random.nextInt(3, 40)),
            seed,
            FORMS.get((int) seed % FORMS.size()),
            "");
    mesh.runSeconds(70);
    mesh.assertMprsCover();
    mesh.assertRoutesAreShortest();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ninux-rome.tsv", "berlin.tsv"})
  void realMeshesSettleOnShortestPaths(String name) throws IOException {
    GraphMesh mesh = new GraphMesh(Graph.shared(name).withoutTreesAbove(200), 1, "", "");
    mesh.runSeconds(20);
    mesh.assertEveryPairConnects();
    mesh.runSeconds(110);
    mesh.assertMprsCover();
    mesh.assertRoutesAreShortest();
  }
}
