package org.jolsrd.it.differential;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jolsrd.it.differential.Plan.Arc;
import org.jolsrd.it.differential.Plan.Node;
import org.jolsrd.it.differential.Plan.Port;
import org.jolsrd.it.differential.Plan.Timers;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Swapping olsrd for jolsrd on some or all nodes of a random mesh leaves no pair worse off. */
class DifferentialTest {
  private static final Path LOGS = Testbed.root().resolve("target/differential");

  /** Runs mostly wait. One with jolsrd takes about 150 MB. */
  private static final int RUNS_AT_ONCE = Integer.getInteger("differential.atOnce", 28);

  /** Its multiples spread evenly between 0 and 1, however many of them are taken. */
  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  private final ExecutorService seeds = Executors.newFixedThreadPool(RUNS_AT_ONCE);
  private final ExecutorService runs = Executors.newFixedThreadPool(RUNS_AT_ONCE);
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

  /** Three mixed meshes, and one of jolsrd alone. The last two are lossy. */
  @Test
  void aFewSeedsWithOneEventEach() throws Exception {
    assertNoneWorse(
        LongStream.of(1, 2, 3, 24).mapToObj(seed -> RandomPlan.of(seed).withFirstEvents(1)));
  }

  @Test
  @Tag("differential")
  void manySeeds() throws Exception {
    assertNoneWorse(
        parse(System.getProperty("differential.seeds", "1-100")).mapToObj(RandomPlan::of));
  }

  /** Random meshes are too small for a long detour. First a stock node comes back, then ours. */
  @Test
  @Tag("differential")
  void aShortcutToAStockGatewayStartsLate() throws Exception {
    List<Port> ports = IntStream.rangeClosed(1, 11).mapToObj(node -> new Port(node, 1)).toList();
    Set<Arc> ring =
        ports.stream()
            .map(port -> new Arc(port, ports.get(port.node() % ports.size())))
            .flatMap(arc -> Stream.of(arc, arc.reverse()))
            .collect(toSet());
    List<Node> nodes =
        ports.stream()
            .map(
                port ->
                    new Node(
                        port.node(),
                        Set.of(2, 4, 5).contains(port.node()),
                        Timers.SLOW,
                        port.node() == 1 ? Set.of(0) : Set.of()))
            .toList();

    assertNoneWorse(
        Stream.of(
            new Plan(
                0,
                Family.IPV4,
                "",
                true,
                nodes,
                ports,
                ring,
                Map.of(),
                List.of(new Event.Stop(3, "TERM", 20), new Event.Stop(4, "TERM", 20)))));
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
    Comparison comparison = Comparison.of(plan);
    Rule.Verdict verdict;
    try {
      verdict =
          Rule.judge(
              comparison,
              plan.events().size(),
              (ourRuns, stockRuns, events) ->
                  playUpTo(ourRuns, stockRuns, plan.withFirstEvents(events), comparison));
    } catch (ExecutionException e) {
      return report(plan, "BROKE OFF", String.valueOf(e.getCause()));
    }
    String details =
        report(
            plan,
            "%s, after %d runs of ours"
                .formatted(verdict.fails() ? "WORSE" : "no worse", comparison.ours().size()),
            comparison.describe(verdict.findings()));
    return verdict.fails() ? details : "";
  }

  private static String report(Plan plan, String summary, String details) throws IOException {
    System.out.printf("seed %d: %s%n", plan.seed(), summary);
    save(plan, "outages", plan + details);
    return plan + details;
  }

  /** The two kinds take turns, so that a busy spell of the machine meets both. */
  private void playUpTo(int ourRuns, int stockRuns, Plan plan, Comparison comparison)
      throws ExecutionException, InterruptedException {
    List<Future<List<Episode>>> ours = new ArrayList<>();
    List<Future<List<Episode>>> allStock = new ArrayList<>();
    int ourNext = comparison.ours().size();
    int stockNext = comparison.stock().size();
    while (ourNext < ourRuns || stockNext < stockRuns) {
      if (ourNext < ourRuns) {
        ours.add(start(plan, false, ourNext++));
      }
      if (stockNext < stockRuns) {
        allStock.add(start(plan, true, stockNext++));
      }
    }
    comparison.ours().addAll(results(ours));
    comparison.stock().addAll(results(allStock));
  }

  private Future<List<Episode>> start(Plan plan, boolean allStock, int index) {
    return runs.submit(
        () -> {
          Run.Result result = Run.play(plan, stock, allStock, index * GOLDEN_RATIO % 1);
          save(plan, (allStock ? "stock-" : "ours-") + (index + 1), plan + result.log());
          return result.episodes();
        });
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
