package org.jolsrd.lab.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.sim.VirtualNode;
import org.junit.jupiter.api.Test;

class MapRunTest {
  private static final String LINE = "a\tb\tetx\nx\ty\t1\ny\tz\t4\n";

  @Test
  void aBadMapIsRefusedWithItsLine() {
    assertThatThrownBy(() -> MeshMap.parse("map", LINE + "z\tw\t0.5\n"))
        .hasMessageContaining("map:4")
        .hasMessageContaining("from 1 up");
    assertThatThrownBy(() -> MeshMap.parse("map", "a\tb\n1\t2\n")).hasMessageContaining("columns");
  }

  @Test
  void outagesTakeTheLinksShareOfTheTimeAndLastTwoSeconds() throws ConfigException {
    Losses losses = new Losses(MeshMap.parse("map", LINE), Losses.Pattern.BURSTY, 1);
    int down = 0;
    int outages = 0;
    boolean wasUp = true;
    for (int step = 0; step < 1_000_000; step++) {
      boolean up = losses.chance(step * 10L * MILLISECOND, 1, 2) == 1;
      down += up ? 0 : 1;
      outages += wasUp && !up ? 1 : 0;
      wasUp = up;
    }
    assertThat(down / 1e6).isBetween(0.47, 0.53);
    assertThat(down * 0.01 / outages).isBetween(1.85, 2.15);
  }

  @Test
  void theCensusTellsLoopsFromMissingRoutesAndLoss() throws ConfigException {
    MeshMap map = MeshMap.parse("map", LINE);
    PathCensus census = new PathCensus(map, new Losses(map, Losses.Pattern.STEADY, 1));
    // Node 1 sends back what is for 2, and 2 has no route to 0.
    census.add(0, new int[][] {{-1, 1, 1}, {0, -1, 0}, {-1, 1, -1}});
    assertThat(census.loopingPercent()).isEqualTo(100.0 * 2 / 6);
    assertThat(census.strandedPercent()).isEqualTo(100.0 / 6);
    assertThat(census.lostPercent()).isEqualTo(100 * (1 - 2.5 / 6));
  }

  @Test
  void ninuxInBurstsStaysQuietAndFreeOfLoops() throws IOException, ConfigException {
    Path file = Path.of(System.getProperty("jolsrd.root"), "../shared/topologies/ninux-rome.tsv");
    assumeTrue(Files.exists(file), "no topology at " + file);
    MapRun.Setup setup =
        new MapRun.Setup(
            MeshMap.parse("ninux", Files.readString(file)),
            VirtualNode.config("", ""),
            Losses.Pattern.BURSTY,
            0,
            120,
            240);
    DoubleSummaryStatistics looping = new DoubleSummaryStatistics();
    for (long seed = 1; seed <= 4; seed++) {
      MapRun.Outcome outcome = MapRun.run(setup, seed);
      assertThat(outcome.bytes()).isBetween(150.0, 600.0);
      assertThat(outcome.paths().strandedPercent()).isLessThan(0.3);
      looping.accept(outcome.paths().loopingPercent());
    }
    // One outage at a bad moment decides a run's loops: 0 to 0.2% over twenty seeds.
    assertThat(looping.getMin()).isLessThan(0.01);
    assertThat(looping.getAverage()).isLessThan(0.1);
  }

  @Test
  void aBridgeThatLosesThreePacketsInFourKeepsItsRoutesBetterThanUnderEtx() throws ConfigException {
    MeshMap map = MeshMap.parse("map", "a\tb\tetx\n0\t1\t1\n1\t2\t17\n2\t3\t1\n3\t4\t1\n");
    assertThat(strandedPercent(map, "", ""))
        .isLessThan(strandedPercent(map, "LinkQualityAlgorithm \"etx_ff\"", "TcInterval 5") / 2);
  }

  private static double strandedPercent(MeshMap map, String global, String timers) {
    return MapRun.run(
            new MapRun.Setup(
                map, VirtualNode.config(global, timers), Losses.Pattern.STEADY, 0, 120, 4000),
            1)
        .paths()
        .strandedPercent();
  }
}
