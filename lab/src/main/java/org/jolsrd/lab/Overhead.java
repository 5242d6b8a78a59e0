package org.jolsrd.lab;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.sim.VirtualNode;
import org.jolsrd.lab.sim.internal.Losses;
import org.jolsrd.lab.sim.internal.MapRun;
import org.jolsrd.lab.sim.internal.MeshMap;
import org.jolsrd.lab.sim.internal.PathCensus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** olsr-lab overhead. */
@Command(
    name = "overhead",
    description =
        "Simulates every node of a map with its links' losses, and prints traffic, route changes, loops and frames lost.")
final class Overhead implements Callable<Integer> {
  @Parameters(
      paramLabel = "MAP",
      description =
          "A table of links, separated by tabs, with the columns a, b, and etx or quality_a and quality_b.")
  String file = "";

  @Option(
      names = "--core",
      paramLabel = "NODES",
      description = "Keep only so many of the best-linked nodes.")
  int core = Integer.MAX_VALUE;

  @Option(names = "--copies", description = "Join so many copies of the map into one mesh.")
  int copies = 1;

  @Option(
      names = "--loss",
      split = ",",
      description = "steady, bursty, or both, which is the default.")
  List<Losses.Pattern> losses = List.of(Losses.Pattern.values());

  @Option(
      names = "--snr-noise",
      paramLabel = "DB",
      description = "Make every link a radio link, whose SNR wanders with this standard deviation.")
  double noiseDb;

  @Option(
      names = "--config",
      paramLabel = "LINES",
      description = "Lines of olsrd.conf for every node. InterfaceDefaults sets the timers.")
  String lines = "";

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "Not measured. Default: ${DEFAULT-VALUE}.")
  int warmUpSeconds = 120;

  @Option(names = "--seconds", description = "Measured. Default: ${DEFAULT-VALUE}.")
  int seconds = 240;

  @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--json",
      description = "Print rows of JSON, with the bytes of each message type, in place of a table.")
  boolean json;

  private record Row(Losses.Pattern loss, MapRun.Outcome outcome, double speed) {}

  @Override
  public Integer call() throws ConfigException {
    require(core >= 2, "--core", "must be 2 or more");
    require(copies >= 1, "--copies", "must be 1 or more");
    require(noiseDb >= 0, "--snr-noise", "must be 0 or more");
    require(warmUpSeconds >= 0, "--warm-up", "must be 0 or more");
    require(seconds >= 1, "--seconds", "must be 1 or more");
    MeshMap map =
        MeshMap.parse(file, TextFile.read(file))
            .core(core)
            .repeated(copies, new SplittableRandom(seed));
    Config config =
        Config.parse("--config", lines + "\nInterface \"" + VirtualNode.INTERFACE + "\" {}");
    List<Row> rows = new ArrayList<>();
    for (Losses.Pattern loss : losses) {
      long startNanos = System.nanoTime();
      MapRun.Outcome outcome =
          MapRun.run(new MapRun.Setup(map, config, loss, noiseDb, warmUpSeconds, seconds), seed);
      rows.add(
          new Row(
              loss,
              outcome,
              (double) (warmUpSeconds + seconds) * SECOND / (System.nanoTime() - startNanos)));
    }
    System.out.println(json ? json(rows) : table(map, rows));
    return 0;
  }

  private static void require(boolean holds, String option, String rule) throws ConfigException {
    if (!holds) {
      throw new ConfigException(option, rule);
    }
  }

  private static String table(MeshMap map, List<Row> rows) {
    StringBuilder out =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%d nodes of mean degree %.1f, simulated.%n%n",
                map.size(),
                map.meanDegree()));
    out.append(
        "| Loss | Bytes a second per node | Route changes a minute per node | Pairs in a loop, % | Pairs without a route, % | Frames lost, % | Times real time |\n|---|---|---|---|---|---|---|");
    for (Row row : rows) {
      PathCensus paths = row.outcome.paths();
      out.append(
          String.format(
              Locale.ROOT,
              "%n| %s | %.0f | %.1f | %.4f | %.3f | %.1f | %.1f |",
              Text.lower(row.loss),
              row.outcome.bytes(),
              row.outcome.routeChanges(),
              paths.loopingPercent(),
              paths.strandedPercent(),
              paths.lostPercent(),
              row.speed));
    }
    return out.toString();
  }

  private static String json(List<Row> rows) {
    Json out = new Json(true);
    out.objects(
        rows,
        row -> {
          out.put("loss", Text.lower(row.loss))
              .put("bytes_per_second", row.outcome.bytes(), 1)
              .put("route_changes_per_minute", row.outcome.routeChanges(), 2)
              .put("looping_percent", row.outcome.paths().loopingPercent(), 4)
              .put("without_route_percent", row.outcome.paths().strandedPercent(), 3)
              .put("frames_lost_percent", row.outcome.paths().lostPercent(), 2)
              .put("times_real_time", row.speed, 1);
          row.outcome
              .bytesByType()
              .forEach((type, bytes) -> out.put("bytes_of_type_" + type, bytes, 1));
        });
    return out.toString();
  }
}
