package org.jolsrd.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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
          "T1 to T7, R1 to R3, a scenario file or a NetJSON graph. Default: the first ten.")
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
      description = "True delivery ratios by SNR and rate.")
  @Nullable String tableFile;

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
    PdrTable table =
        tableFile == null ? PdrTable.awgn() : PdrTable.parse(tableFile, TextFile.read(tableFile));
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    for (String name : names.isEmpty() ? Scenario.SHIPPED : names) {
      Scenario scenario = Scenario.load(name);
      if (scenarios.put(scenario.name(), scenario) != null) {
        throw new ConfigException(name, "another scenario is already called " + scenario.name());
      }
    }
    Results results =
        Evaluation.run(List.copyOf(scenarios.values()), table, seed, seeds, Evaluate::showProgress);
    EvaluationReport report = new EvaluationReport(results, List.copyOf(scenarios.values()));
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
