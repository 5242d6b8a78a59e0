package org.jolsrd.ctl;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** olsrctl trial. The daemon runs it, and ends it if this process goes. */
@Command(
    name = "trial",
    description = "Compares jolsrd's rate choice with the kernel's on a link that has traffic.")
final class TrialCommand implements Runnable {
  private static final int MIN_SECONDS = 20;
  private static final int MAX_SECONDS = 600;
  private static final int SHOWN_RATES = 3;

  /** Results this close are what two senders show that both keep up with the traffic. */
  private static final double LEVEL_MARGIN = 0.03;

  @ParentCommand @Nullable Olsrctl parent;

  @Parameters(paramLabel = "NEIGHBOR")
  String neighbor = "";

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long, from 20 to 600; 60 if not given.")
  int seconds = 60;

  @Override
  public void run() {
    if (seconds < MIN_SECONDS || seconds > MAX_SECONDS) {
      throw new Failure(
          Failure.USAGE, "--seconds must be from " + MIN_SECONDS + " to " + MAX_SECONDS);
    }
    Olsrctl olsrctl = requireNonNull(parent);
    List<JsonObject> results = new ArrayList<>();
    olsrctl
        .client(neighbor)
        .follow(
            "trial " + seconds + " " + neighbor,
            document -> {
              JsonObject news = document.getAsJsonObject();
              if (news.has("sides")) {
                results.add(news);
              } else if (!olsrctl.json) {
                System.out.print(progress(news));
              }
            });
    if (results.isEmpty()) {
      throw new Failure(Failure.NO_DAEMON, "the daemon stopped, or dropped this trial");
    }
    olsrctl.print(results.get(0), TrialCommand::result);
  }

  private static String progress(JsonObject news) {
    if (news.has("round")) {
      return String.format(
          "Round %s: jolsrd %s Mb/s, kernel %s Mb/s%s%n",
          Table.cell(news, "round"),
          Table.cell(news, "jolsrd_mbps"),
          Table.cell(news, "kernel_mbps"),
          news.get("counted").getAsBoolean() ? "" : "; too little traffic to count");
    }
    return news.has("remote")
        ? String.format(
            "Trying the link to %s on %s for %s s. Keep it full of traffic from this node.%n",
            Table.cell(news, "remote"), Table.cell(news, "interface"), Table.cell(news, "seconds"))
        : "";
  }

  private static String result(JsonElement answer) {
    JsonObject result = answer.getAsJsonObject();
    for (JsonObject side : Table.objects(result.get("sides"))) {
      side.addProperty("used", mostUsed(side));
    }
    return new Table(
                "STEERING=steering,MB/S=mbps,LOWEST=lowest_mbps,HIGHEST=highest_mbps,ATTEMPTS=attempts,DELIVERY=delivery,MOST TRIED=used")
            .render(result.get("sides"))
        + verdict(result);
  }

  private static String mostUsed(JsonObject side) {
    double attempts = side.get("attempts").getAsDouble();
    return Table.objects(side.get("rates")).stream()
        .limit(SHOWN_RATES)
        .map(
            rate ->
                Layouts.rateLabel(rate)
                    + " "
                    + Math.round(100 * rate.get("attempts").getAsDouble() / attempts)
                    + "%")
        .collect(joining(", "));
  }

  private static String verdict(JsonObject result) {
    if (result.get("ratio").isJsonNull()) {
      return "Nothing arrived while the kernel steered.\n";
    }
    double ratio = result.get("ratio").getAsDouble();
    return String.format(
            Locale.ROOT,
            "jolsrd delivered %.2f times as much as the kernel, and was ahead in %s of %s rounds.%n",
            ratio,
            Table.cell(result, "rounds_ahead"),
            Table.cell(result, "rounds_counted"))
        + (Math.abs(ratio - 1) < LEVEL_MARGIN
            ? "That is level, unless the traffic did not fill the link and both carried all of it.\n"
            : "");
  }
}
