package org.jolsrd.it.differential;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jolsrd.it.differential.Comparison.Finding;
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

/** Swapping olsrd for jolsrd on some nodes of a random mesh leaves no pair worse off. */
class DifferentialTest {
  private static final Path LOGS = Testbed.root().resolve("target/differential");

  /** A seed that looks worse is played this often in a series, to tell a fault from jitter. */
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

  /** A line for the output, and the details, which are empty if no run looked worse. */
  private record Verdict(String summary, boolean fails, String details) {}

  /** Returns what is wrong, or "". */
  private String judge(Plan plan) throws IOException, InterruptedException {
    Verdict verdict;
    try {
      verdict = compare(plan);
    } catch (ExecutionException e) {
      verdict = new Verdict("BROKE OFF", true, String.valueOf(e.getCause()));
    }
    if (!verdict.details.isEmpty()) {
      save(plan, "outages", plan + verdict.details);
    }
    System.out.printf("seed %d: %s%n", plan.seed(), verdict.summary);
    return verdict.fails ? plan + verdict.details : "";
  }

  /**
   * Whether a stock node's first HNA gets past its stock neighbours is chance, and decides half a
   * minute. A first series of runs picks out the pairs whose luck was worst, so only a second one
   * can tell luck from a fault.
   */
  private Verdict compare(Plan plan) throws ExecutionException, InterruptedException {
    Comparison first = Comparison.of(plan);
    playUpTo(2, 1, plan, first, "");
    List<Finding> suspected = first.findings();
    if (suspected.isEmpty()) {
      return new Verdict("no worse", false, "");
    }
    int last = lastEpisode(suspected);
    first.mixed().set(0, first.mixed().get(0).subList(0, last + 1));
    playUpTo(STOCK_RUNS, MIXED_RUNS, plan.withFirstEvents(last), first, "");
    List<Finding> found = first.findings();
    if (found.isEmpty()) {
      return new Verdict(
          "worse once, which more runs did not confirm", false, first.describe(suspected));
    }
    Comparison second = Comparison.of(plan);
    playUpTo(STOCK_RUNS, MIXED_RUNS, plan.withFirstEvents(lastEpisode(found)), second, "again-");
    List<Finding> repeated = found.stream().filter(second.findings()::contains).toList();
    List<Finding> shown = repeated.isEmpty() ? found : repeated;
    return new Verdict(
        repeated.isEmpty() ? "worse in one series, but not in a second" : "WORSE",
        !repeated.isEmpty(),
        first.describe(shown) + "The second series:\n" + second.describe(shown));
  }

  private static int lastEpisode(List<Finding> findings) {
    return findings.stream().mapToInt(Finding::episode).max().orElseThrow();
  }

  private void playUpTo(
      int stockRuns, int mixedRuns, Plan plan, Comparison comparison, String series)
      throws ExecutionException, InterruptedException {
    List<Future<List<Episode>>> allStock =
        start(plan, true, series, comparison.stock().size(), stockRuns);
    List<Future<List<Episode>>> mixed =
        start(plan, false, series, comparison.mixed().size(), mixedRuns);
    comparison.stock().addAll(results(allStock));
    comparison.mixed().addAll(results(mixed));
  }

  private List<Future<List<Episode>>> start(
      Plan plan, boolean allStock, String series, int done, int wanted) {
    return LongStream.rangeClosed(done + 1, wanted)
        .mapToObj(
            number ->
                runs.submit(
                    () -> {
                      double phase = (number - 1.0) / (allStock ? STOCK_RUNS : MIXED_RUNS);
                      Run.Result result = Run.play(plan, stock, allStock, phase);
                      save(
                          plan,
                          series + (allStock ? "stock-" : "mixed-") + number,
                          plan + result.log());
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
