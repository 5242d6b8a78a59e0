package org.jolsrd.ctl;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of olsrctl. */
@Command(
    name = "olsrctl",
    description = "Shows what the jolsrd of this network namespace knows.",
    synopsisSubcommandLabel = "COMMAND")
public final class Olsrctl {
  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
  boolean json;

  @Option(names = "-4", scope = ScopeType.INHERIT, description = "Ask the IPv4 daemon.")
  boolean ipv4;

  @Option(names = "-6", scope = ScopeType.INHERIT, description = "Ask the IPv6 daemon.")
  boolean ipv6;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Olsrctl() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Olsrctl())
            .setExecutionExceptionHandler(
                (thrown, command, parsed) -> {
                  if (!(thrown instanceof Failure failure)) {
                    throw thrown;
                  }
                  command.getErr().println("olsrctl: " + failure.getMessage());
                  return failure.exitStatus;
                })
            .execute(arguments));
  }

  @Command(description = "The routes, with their hops and cost.")
  void routes() {
    show(
        "routes",
        new Table(
            "DESTINATION=destination",
            "NEXT HOP=next_hop",
            "INTERFACE=interface",
            "HOPS=hops",
            "COST=cost"));
  }

  @Command(aliases = "neighbours", description = "The neighbours, and which of them relay.")
  void neighbors() {
    show(
        "neighbors",
        new Table(
            "NEIGHBOR=address",
            "SYMMETRIC=symmetric",
            "MPR=mpr",
            "SELECTOR=mpr_selector",
            "WILLINGNESS=willingness",
            "TWO HOPS=two_hops"));
  }

  @Command(description = "The links, with SNR, rate and cost.")
  void links() {
    show(
        "links",
        new Table(
            "REMOTE=remote",
            "INTERFACE=interface",
            "STATE=state",
            "SNR=snr_db",
            "RATE=rate_mbps",
            "DELIVERY=delivery",
            "LQ=lq",
            "NLQ=nlq",
            "COST=cost"));
  }

  @Command(description = "What was received, sent and dropped.")
  void counters() {
    JsonElement answer = client().ask("counters");
    if (json) {
      printJson(answer);
    } else {
      answer
          .getAsJsonObject()
          .asMap()
          .forEach((name, count) -> System.out.printf("%-20s %s%n", name, count));
    }
  }

  private void show(String command, Table table) {
    JsonElement answer = client().ask(command);
    if (json) {
      printJson(answer);
    } else {
      System.out.print(table.render(answer.getAsJsonArray()));
    }
  }

  private static void printJson(JsonElement answer) {
    System.out.println(
        new GsonBuilder().setPrettyPrinting().serializeNulls().create().toJson(answer));
  }

  private Client client() {
    return new Client(ipv4 == ipv6 ? List.of("ipv4", "ipv6") : List.of(ipv4 ? "ipv4" : "ipv6"));
  }
}
