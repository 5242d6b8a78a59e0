package org.jolsrd.it.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jolsrd.it.differential.Comparison.Finding;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Testbed;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Swapping olsrd for jolsrd on some nodes of a random mesh leaves no pair worse off. */
class DifferentialTest {
  private static final Path LOGS = Testbed.root().resolve("target/differential");

  /** A seed that looks worse is played this often in all, to tell a fault from jitter. */
  private static final int STOCK_RUNS = 5;

  private static final int MIXED_RUNS = 3;

  /** Runs mostly wait. A mixed one takes about 150 MB. */
  private final ExecutorService seeds =
      Executors.newFixedThreadPool(Integer.getInteger("differential.atOnce", 16));

  private final ExecutorService runs = Executors.newCachedThreadPool();
  private StockOlsrd stock;

  @BeforeEach
  void findOlsrd() {
    stock = StockOlsrd.find().orElse(null);
    assumeTrue(stock != null, "OLSRD_REFERENCE does not name a folder with a built olsrd");
  }

  @AfterEach
  void stop() {
    seeds.shutdownNow();
    runs.shutdownNow();
  }

  @Test
  void aFewSeedsWithOneEventEach() throws Exception {
    assertNoneWorse(
        LongStream.of(1, 2, 3).mapToObj(seed -> RandomPlan.of(seed).withFirstEvents(1)));
  }

  @Test
  @Tag("differential")
  void manySeeds() throws Exception {
    assertNoneWorse(
        parse(System.getProperty("differential.seeds", "1-100")).mapToObj(RandomPlan::of));
  }

  private static LongStream parse(String list) {
    assertThat(list).as("SEEDS, such as 1-100 or 7,12").matches("\\d+(-\\d+)?(,\\d+(-\\d+)?)*");
    return Stream.of(list.split(",", -1))
        .map(range -> range.split("-", -1))
        .flatMapToLong(
            ends ->
                LongStream.rangeClosed(
                    Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1])));
  }

  private void assertNoneWorse(Stream<Plan> plans) throws Exception {
    List<Future<String>> reports = plans.map(plan -> seeds.submit(() -> judge(plan))).toList();
    assertThat(reports).as("seeds").isNotEmpty();
    List<String> failures = results(reports).stream().filter(report -> !report.isEmpty()).toList();
    System.out.printf("%d seeds were played, and %d failed%n", reports.size(), failures.size());
    assertThat(failures.size()).withFailMessage(() -> String.join("\n", failures)).isZero();
  }

  /** Returns what is wrong, or "". */
  private String judge(Plan plan) throws IOException, InterruptedException {
    Comparison comparison =
        new Comparison(Comparison.marginSeconds(plan), new ArrayList<>(), new ArrayList<>());
    String verdict = "no worse";
    String report = "";
    try {
      playUpTo(2, 1, plan, comparison);
      List<Finding> suspected = comparison.findings();
      if (!suspected.isEmpty()) {
        save(plan, "outages", plan + comparison.describe(suspected));
        int last = suspected.stream().mapToInt(Finding::episode).max().orElseThrow();
        comparison.mixed().set(0, comparison.mixed().get(0).subList(0, last + 1));
        playUpTo(STOCK_RUNS, MIXED_RUNS, plan.withFirstEvents(last), comparison);
        List<Finding> confirmed = comparison.findings();
        verdict = confirmed.isEmpty() ? "worse once, which more runs did not confirm" : "WORSE";
        String text = plan + comparison.describe(confirmed.isEmpty() ? suspected : confirmed);
        save(plan, "outages", text);
        report = confirmed.isEmpty() ? "" : text;
      }
    } catch (ExecutionException e) {
      verdict = "BROKE OFF";
      report = plan + String.valueOf(e.getCause());
      save(plan, "outages", report);
    }
    System.out.printf("seed %d: %s%n", plan.seed(), verdict);
    return report;
  }

  private void playUpTo(int stockRuns, int mixedRuns, Plan plan, Comparison comparison)
      throws ExecutionException, InterruptedException {
    List<Future<List<Episode>>> allStock = start(plan, true, comparison.stock().size(), stockRuns);
    List<Future<List<Episode>>> mixed = start(plan, false, comparison.mixed().size(), mixedRuns);
    comparison.stock().addAll(results(allStock));
    comparison.mixed().addAll(results(mixed));
  }

  private List<Future<List<Episode>>> start(Plan plan, boolean allStock, int done, int wanted) {
    return LongStream.rangeClosed(done + 1, wanted)
        .mapToObj(
            number ->
                runs.submit(
                    () -> {
                      double phase = (number - 1.0) / (allStock ? STOCK_RUNS : MIXED_RUNS);
                      Run.Result result = Run.play(plan, stock, allStock, phase);
                      save(plan, (allStock ? "stock-" : "mixed-") + number, plan + result.log());
                      return result.episodes();
                    }))
        .toList();
  }

  private static void save(Plan plan, String name, String text) throws IOException {
    Files.writeString(
        Files.createDirectories(LOGS).resolve("seed-" + plan.seed() + "-" + name + ".txt"), text);
  }

  private static <T> List<T> results(List<Future<T>> futures)
      throws ExecutionException, InterruptedException {
    List<T> results = new ArrayList<>();
    for (Future<T> future : futures) {
      results.add(future.get());
    }
    return results;
  }
}
