package org.jolsrd.lab.eval;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.eval.Results.Figure;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.scenario.Scenario.Comparison;
import org.jolsrd.lab.sim.Method;
import org.jolsrd.lab.sim.Simulation;
import org.jolsrd.lab.sim.Simulation.Outcome;
import org.jolsrd.lab.sim.Simulation.Setup;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.SnrMap;
import org.jspecify.annotations.Nullable;

/** Runs every comparison that some scenarios ask for, over several seeds and on all cores. */
public final class Evaluation {
  /** About as many of the Internet's packets are TCP ACKs, says the paper. */
  private static final double SMALL_SHARE = 0.4;

  private static final double BOOTSTRAP_SECONDS = 3600;

  /** A run, and how its outcome enters the results. */
  private interface Job {
    Consumer<Results> run();
  }

  private final PdrTable table;
  private final double cardMarginDb;
  private final Scenario cafeteria = Scenario.load("T1");
  private final Map<List<Object>, Job> jobs = new LinkedHashMap<>();
  private final Map<List<Object>, CompletableFuture<SnrMap>> maps = new ConcurrentHashMap<>();

  private Evaluation(PdrTable table, double cardMarginDb) throws ConfigException {
    this.table = table;
    this.cardMarginDb = cardMarginDb;
  }

  /** Progress is told the runs done, and their total. */
  public static Results run(
      List<Scenario> scenarios,
      PdrTable table,
      long firstSeed,
      int seeds,
      BiConsumer<Integer, Integer> progress)
      throws ConfigException {
    return run(scenarios, table, 0, firstSeed, seeds, progress);
  }

  /** Each seed draws a card whose rates are off from the table by up to a margin. */
  public static Results run(
      List<Scenario> scenarios,
      PdrTable table,
      double cardMarginDb,
      long firstSeed,
      int seeds,
      BiConsumer<Integer, Integer> progress)
      throws ConfigException {
    Evaluation evaluation = new Evaluation(table, cardMarginDb);
    for (int i = 0; i < seeds; i++) {
      for (Scenario scenario : scenarios) {
        evaluation.plan(scenario, firstSeed + i);
      }
    }
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    Results results = new Results();
    try {
      List<CompletableFuture<Consumer<Results>>> runs =
          evaluation.jobs.values().stream()
              .map(job -> CompletableFuture.supplyAsync(job::run, pool))
              .toList();
      for (int i = 0; i < runs.size(); i++) {
        runs.get(i).join().accept(results);
        progress.accept(i + 1, runs.size());
      }
    } finally {
      pool.shutdownNow();
    }
    addAnalytic(results, 100, 10);
    addAnalytic(results, 10, 100);
    return results;
  }

  private static void addAnalytic(Results results, int probes, int dataPackets) {
    double[] efficiencies = Analytic.efficiencies(probes, dataPackets);
    for (int i = 0; i < efficiencies.length; i++) {
      results.add(
          new Figure(
              "III", 1, Analytic.METHODS.get(i), "efficiency_w" + probes + "_wd" + dataPackets),
          0,
          efficiencies[i]);
    }
  }

  private PdrTable card(long seed) {
    return cardMarginDb == 0 ? table : table.onCard(seed, cardMarginDb);
  }

  private void plan(Scenario scenario, long seed) {
    Set<Comparison> wanted = scenario.comparisons();
    for (double load : scenario.loads()) {
      if (wanted.contains(Comparison.ROUTES)) {
        Methods.routes(scenario).forEach(method -> plan(scenario, method, load, true, 0, seed));
      }
      if (wanted.contains(Comparison.RATES)) {
        // Where the nodes move house, a map that stays as it was shows what learning is worth.
        Stream.concat(
                Methods.rates(scenario).stream(),
                Stream.of(Methods.FROZEN).filter(unused -> scenario.carriesMaps()))
            .forEach(method -> plan(scenario, method, load, false, 0, seed));
      }
    }
    if (wanted.contains(Comparison.REMEDIES)) {
      Methods.remedies()
          .forEach(
              method -> plan(scenario, method, Collections.min(scenario.loads()), false, 0, seed));
    }
    if (wanted.contains(Comparison.SMOOTHING)) {
      double load = scenario.loads().get(0);
      Methods.SMOOTHINGS.forEach(
          each -> plan(scenario, Methods.smoothed(each), load, false, 0, seed));
      Stream.of(Methods.ORACLE, Methods.ONE_SIZE_ORACLE)
          .forEach(
              method ->
                  plan(
                      scenario,
                      method,
                      Collections.min(scenario.loads()),
                      false,
                      SMALL_SHARE,
                      seed));
    }
    if (wanted.contains(Comparison.ESTIMATORS)) {
      jobs.put(List.of(scenario.name(), seed), () -> estimate(scenario, seed));
    }
  }

  private void plan(
      Scenario scenario, Method method, double load, boolean routed, double smallShare, long seed) {
    Figure key =
        new Figure(
            scenario.name(),
            load,
            method.name(),
            smallShare > 0 ? "mixed_" + Results.THROUGHPUT : Results.THROUGHPUT);
    jobs.putIfAbsent(
        List.of(key, seed),
        () -> {
          Outcome outcome =
              Simulation.run(
                  new Setup(
                      scenario, method, load, routed, smallShare, startMap(scenario, method, seed)),
                  card(seed),
                  seed);
          return results -> {
            ObjDoubleConsumer<String> add =
                (metric, value) ->
                    results.add(
                        new Figure(scenario.name(), load, method.name(), metric), seed, value);
            add.accept(key.metric(), outcome.throughputMbps());
            results.addExample(key, outcome);
            if (routed) {
              add.accept("hops", outcome.hops());
              add.accept("loop_seconds", outcome.loopSeconds());
            } else if (method.driver() == null && scenario.radio() == null) {
              add.accept("b_g_switches_per_minute", outcome.familySwitchesPerMinute());
            }
          };
        });
  }

  /**
   * The paper's nodes always had their hour of bootstrap; ours start cold unless they move house.
   */
  private @Nullable SnrMap startMap(Scenario scenario, Method method, long seed) {
    if (method.global().contains(Methods.PAPER_CONFIG)) {
      return profile(seed);
    }
    return scenario.carriesMaps() && method.driver() == null
        ? learnt(cafeteria, Methods.DEFAULT, 1, seed)
        : null;
  }

  private SnrMap profile(long seed) {
    return learnt(cafeteria.lasting(BOOTSTRAP_SECONDS), Methods.BOOTSTRAP, 0, seed);
  }

  /** On another seed than the run that uses the map, which must not know its fades. */
  private SnrMap learnt(Scenario scenario, Method method, double load, long seed) {
    CompletableFuture<SnrMap> mine = new CompletableFuture<>();
    CompletableFuture<SnrMap> earlier = maps.putIfAbsent(List.of(method.name(), seed), mine);
    return (earlier != null
            ? earlier
            : mine.completeAsync(
                () ->
                    Simulation.run(
                            new Setup(scenario, method, load, false, 0, null), card(seed), ~seed)
                        .map(),
                Runnable::run))
        .join();
  }

  private Consumer<Results> estimate(Scenario scenario, long seed) {
    double[][] errors = EstimationTrial.run(scenario, card(seed), seed, profile(seed));
    return results -> {
      for (int i = 0; i < errors.length; i++) {
        String method = EstimationTrial.METHODS.get(i);
        results.add(
            new Figure(scenario.name(), 1, method, Results.ERROR),
            seed,
            DoubleStream.of(errors[i]).average().orElseThrow());
        for (Rate rate : RateTable.RATES) {
          results.add(
              new Figure(scenario.name(), 1, method, Results.ERROR + "_" + rate + "mbps"),
              seed,
              errors[i][RateTable.indexOf(rate)]);
        }
      }
    };
  }
}
