package org.jolsrd.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.io.AtomicFile;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.eval.Evaluation;
import org.jolsrd.lab.eval.EvaluationReport;
import org.jolsrd.lab.eval.Results;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.scenario.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** olsr-lab evaluate. */
@Command(
    name = "evaluate",
    description = "Simulates jolsrd beside its rivals, and writes a report.")
final class Evaluate implements Callable<Integer> {
  @Parameters(
      paramLabel = "SCENARIO",
      description =
          "T1 to T7, H1 to H4, R1 to R4, a scenario file or a NetJSON graph."
              + " Default: each of the first fifteen that the table has columns for.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The first seed. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "How many seeds. Default: ${DEFAULT-VALUE}.")
  int seeds = 5;

  @Option(
      names = "--pdr-table",
      paramLabel = "FILE",
      description = "True delivery ratios by SNR and rate: twelve rates in Mb/s, or mcs0 to mcs9.")
  @Nullable String tableFile;

  @Option(
      names = "--card-margin",
      paramLabel = "DB",
      description =
          "Each seed draws a card whose rates, widths and streams are each off from the"
              + " table by up to so many dB. Default: 0.")
  double cardMarginDb;

  @Option(names = "--json", description = "Print rows of JSON in place of tables.")
  boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "The HTML report. Default: ${DEFAULT-VALUE}.")
  Path reportFile = Path.of("evaluation.html");

  @Option(
      names = "--plots",
      paramLabel = "FOLDER",
      description = "Also write each plot there, as SVG.")
  @Nullable Path plotFolder;

  @Override
  public Integer call() throws ConfigException, IOException {
    if (seeds < 1 || seeds > 1000) {
      throw new ConfigException("--seeds", "must be from 1 to 1000");
    }
    if (!(cardMarginDb >= 0 && cardMarginDb <= 20)) {
      throw new ConfigException("--card-margin", "must be from 0 to 20 dB");
    }
    PdrTable table =
        tableFile == null ? PdrTable.awgn() : PdrTable.parse(tableFile, TextFile.read(tableFile));
    List<Scenario> scenarios = scenarios(table);
    Results results =
        Evaluation.run(scenarios, table, cardMarginDb, seed, seeds, Evaluate::showProgress);
    EvaluationReport report = new EvaluationReport(results, scenarios);
    System.out.writeBytes((json ? results.json() + "\n" : report.text()).getBytes(UTF_8));
    System.out.flush();
    write(
        reportFile,
        report.html(
            "olsr-lab evaluate --seed "
                + seed
                + " --seeds "
                + seeds
                + (tableFile == null ? "" : " --pdr-table " + tableFile)
                + (cardMarginDb == 0 ? "" : " --card-margin " + cardMarginDb)
                + " "
                + String.join(" ", names)));
    if (plotFolder != null) {
      for (Map.Entry<String, String> plot : report.svgs().entrySet()) {
        write(plotFolder.resolve(plot.getKey()), plot.getValue());
      }
    }
    System.err.println("The report is in " + reportFile);
    return 0;
  }

  private List<Scenario> scenarios(PdrTable table) throws ConfigException {
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    for (String name :
        names.isEmpty() ? Iterables.concat(Scenario.SHIPPED, Scenario.SHIPPED_HT) : names) {
      Scenario scenario = Scenario.load(name);
      if (!table.covers(scenario)) {
        String lack =
            scenario.radio() == null
                ? " uses 802.11b/g, and the table has no columns for 1 to 54 Mb/s"
                : " uses 802.11n/ac, and the table has no columns mcs0 to mcs9";
        if (!names.isEmpty()) {
          throw new ConfigException(requireNonNull(tableFile), scenario.name() + lack);
        }
        System.err.println("Left out: " + scenario.name() + lack);
      } else if (scenarios.put(scenario.name(), scenario) != null) {
        throw new ConfigException(name, "another scenario is already called " + scenario.name());
      }
    }
    return List.copyOf(scenarios.values());
  }

  private static void showProgress(int done, int total) {
    if (10 * done / total > 10 * (done - 1) / total) {
      System.err.println(done + " of " + total + " runs");
    }
  }

  private static void write(Path file, String text) throws IOException {
    try {
      Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      AtomicFile.write(file, text);
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + Text.cause(e), e);
    }
  }
}
