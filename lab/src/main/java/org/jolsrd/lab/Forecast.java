package org.jolsrd.lab;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.eval.internal.ForecastTrial;
import org.jolsrd.lab.eval.internal.Trace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** olsr-lab forecast. */
@Command(
    name = "forecast",
    description = "Prints how well each estimator forecasts frames that real cards received.")
final class Forecast implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "A line for each link, with ten frames a second at 1 Mb/s: each frame's SNR in dB, or -"
              + " if it was lost.")
  String file = "";

  @Option(names = "--json", description = "Print rows of JSON in place of a table.")
  boolean json;

  @Override
  public Integer call() throws ConfigException {
    List<Trace> traces = Trace.parse(file, TextFile.read(file));
    Map<String, Double> errors = ForecastTrial.errors(traces);
    if (json) {
      Json rows = new Json(true);
      rows.objects(
          List.copyOf(errors.entrySet()),
          row -> rows.put("method", row.getKey()).put("mean_error", row.getValue(), 4));
      System.out.println(rows);
    } else {
      System.out.println("Mean error in the next second's delivery ratio. Links: " + traces.size());
      System.out.println("\n| Method | Error |\n|---|---|");
      errors.forEach(
          (method, error) ->
              System.out.println("| " + method + " | " + Text.fixed(error, 3) + " |"));
    }
    return 0;
  }
}
