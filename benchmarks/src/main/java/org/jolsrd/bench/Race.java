package org.jolsrd.bench;

import static java.time.Duration.ofSeconds;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.lab.sim.internal.Losses;
import org.jolsrd.lab.sim.internal.MeshMap;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * The entry point of make bench. Its arguments may name parts: ring, radio, city, scale, multicast,
 * jmh.
 */
public final class Race {
  private static final int RUNS = 3;

  private final Scores scores = new Scores();

  private Race() {}

  public static void main(String[] arguments) throws IOException, RunnerException, ConfigException {
    List<String> parts =
        arguments.length == 0
            ? List.of("ring", "radio", "city", "scale", "multicast", "jmh")
            : List.of(arguments);
    if (StockOlsrd.find().isEmpty()) {
      System.err.println(
          "OLSRD_REFERENCE does not name a folder with a built olsrd, so olsrd is left out.");
    }
    Race race = new Race();
    if (parts.contains("ring")) {
      race.rings();
    }
    if (parts.contains("radio")) {
      race.radios();
    }
    if (parts.contains("city")) {
      race.cities();
    }
    if (parts.contains("scale")) {
      race.largeMeshes();
    }
    if (parts.contains("multicast")) {
      race.multicast();
    }
    if (parts.contains("jmh")) {
      new Runner(
              new OptionsBuilder()
                  .forks(1)
                  .warmupIterations(3)
                  .measurementIterations(5)
                  .warmupTime(TimeValue.seconds(1))
                  .measurementTime(TimeValue.seconds(1))
                  .build())
          .run();
    }
    System.out.print(race.scores.table());
  }

  /** Rings mostly wait, so they run side by side; but no two JVM rings start at once. */
  private void rings() throws IOException {
    ExecutorService pool = Executors.newCachedThreadPool();
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      for (Contender contender : Contender.available()) {
        Ring ring = new Ring(contender);
        CompletableFuture<Void> started =
            CompletableFuture.runAsync(
                unchecked(
                    () ->
                        scores.add(
                            "Cold start until all routes stand, s", contender, ring.start())),
                pool);
        if (contender == Contender.JOLSRD) {
          started.join();
        }
        running.add(started.thenRunAsync(unchecked(() -> troubles(contender, ring)), pool));
      }
    }
    running.forEach(CompletableFuture::join);
    pool.shutdown();
  }

  private void troubles(Contender contender, Ring ring) throws IOException {
    try (ring) {
      Wait.pause(ofSeconds(30));
      scores.add("Control bytes per second per node", contender, ring.bytesPerSecond(20));
      scores.add("Resident in the ring, MB", contender, ring.residentMegabytes());
      scores.add("Anonymous in the ring, MB", contender, ring.anonymousMegabytes());
      ring.loseOnOneLink(0.3);
      Wait.pause(ofSeconds(35));
      scores.add(
          "Route changes in 90 s with 30% loss on one link", contender, ring.routeChanges(90));
      ring.loseOnOneLink(0);
      Wait.pause(ofSeconds(35));
      scores.add("Pings lost to a relay's restart, s", contender, ring.secondsLostToRestart());
      scores.add("Pings lost to a silent cut, s", contender, ring.secondsLostToCut());
      if (contender == Contender.JOLSRD) {
        scores.add("Until a deleted route is back, s", contender, ring.secondsToRestoreARoute());
        scores.add(
            "Until a recreated interface routes, s",
            contender,
            ring.secondsAfterARecreatedInterface());
      }
    }
  }

  private void radios() throws IOException {
    for (int run = 0; run < RUNS; run++) {
      try (RadioPair pair = new RadioPair()) {
        memory("With a radio: ", pair.withRadio);
        memory("Without a radio: ", pair.withoutRadio);
      }
    }
  }

  private void memory(String label, Program daemon) throws IOException {
    scores.add(label + "resident, MB", Contender.JOLSRD, Proc.residentMegabytes(daemon));
    scores.add(label + "anonymous, MB", Contender.JOLSRD, Proc.anonymousMegabytes(daemon));
  }

  /** They run side by side, so that all meet the same outages on an equally busy machine. */
  private void cities() throws IOException, ConfigException {
    Path file = Testbed.root().resolve("../shared/topologies/berlin.tsv").normalize();
    if (!Files.exists(file)) {
      System.err.println("There is no map at " + file + ", so the city mesh is left out.");
      return;
    }
    MeshMap map = MeshMap.parse(file.toString(), Files.readString(file)).core(CityMesh.SIZE);
    System.err.println("The city mesh has a mean degree of " + Text.fixed(map.meanDegree(), 1));
    List<Runnable> runs = new ArrayList<>();
    for (Losses.Pattern pattern : Losses.Pattern.values()) {
      for (Contender contender : Contender.available()) {
        if (contender != Contender.OLSRD_TUNED) {
          CityMesh city = new CityMesh(contender, map, pattern);
          runs.add(
              unchecked(() -> measure(city, "City, " + Text.lower(pattern) + ": ", contender)));
        }
      }
    }
    ExecutorService pool = Executors.newCachedThreadPool();
    runs.stream()
        .map(run -> CompletableFuture.runAsync(run, pool))
        .toList()
        .forEach(CompletableFuture::join);
    pool.shutdown();
  }

  private void measure(CityMesh city, String label, Contender contender) throws IOException {
    try (city) {
      CityMesh.Outcome outcome = city.run();
      scores.add(label + "control bytes per second per node", contender, outcome.bytes());
      scores.add(label + "route changes per minute per node", contender, outcome.routeChanges());
      scores.add(
          label + "pairs in a loop, per 10,000", contender, 100 * outcome.paths().loopingPercent());
      scores.add(
          label + "pairs without a route, per 10,000",
          contender,
          100 * outcome.paths().strandedPercent());
      scores.add(label + "frames lost, %", contender, outcome.paths().lostPercent());
    }
  }

  private void largeMeshes() throws IOException {
    for (int size : List.of(1000, 5000, 50_000)) {
      for (Contender contender : Contender.available()) {
        if (contender == Contender.JOLSRD || (contender == Contender.OLSRD && size <= 5000)) {
          try (LargeMesh mesh = new LargeMesh(contender, size)) {
            String nodes = String.format(Locale.ROOT, "%,d nodes: ", size);
            scores.add(nodes + "TC to kernel route, ms", contender, mesh.medianDelayMillis(20));
            if (size == 5000) {
              Wait.pause(ofSeconds(30));
            }
            for (int run = 0; run < (size == 5000 ? RUNS : 1); run++) {
              scores.add(nodes + "CPU, % of a core", contender, mesh.cpuPercent(30));
            }
            scores.add(nodes + "resident, MB", contender, mesh.residentMegabytes());
            scores.add(nodes + "anonymous, MB", contender, mesh.anonymousMegabytes());
            if (contender == Contender.JOLSRD && size == 1000) {
              scores.add(
                  nodes + "olsrctl path, s",
                  contender,
                  mesh.olsrctlSeconds("path", ScriptedMesh.address(1).toString()));
              scores.add(nodes + "olsrctl routes, s", contender, mesh.olsrctlSeconds("routes"));
            }
          }
        }
      }
    }
  }

  private void multicast() throws IOException {
    for (Contender contender : Contender.available()) {
      if (contender == Contender.JOLSRD || contender == Contender.OLSRD) {
        try (MulticastChain chain = new MulticastChain(contender)) {
          chain.warmUp();
          for (int run = 0; run < RUNS; run++) {
            MulticastChain.Flood flood = chain.flood();
            scores.add(
                "bmf: datagrams per second over two hops", contender, flood.datagramsPerSecond());
            scores.add(
                "bmf: the relay's CPU for each, microseconds",
                contender,
                flood.relayMicrosPerDatagram());
          }
          scores.add("bmf: the relay's resident memory, MB", contender, chain.relayMegabytes());
        }
      }
    }
  }

  private static Runnable unchecked(Loop.Task task) {
    return () -> {
      try {
        task.run();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }
}
