package org.jolsrd.ctl;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The entry point of olsrctl. */
@Command(
    name = "olsrctl",
    description = "Shows what the jolsrd of this network namespace knows.",
    subcommands = TrialCommand.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:All is well.",
      "1:Nothing matches, the request is refused, or doctor found a problem.",
      "2:The command line is wrong.",
      "3:No daemon answers."
    })
public final class Olsrctl {
  private static final int MAX_IMPORT_BYTES = 700_000;
  private static final String VERSION =
      "olsrctl "
          + Objects.requireNonNullElse(
              Olsrctl.class.getPackage().getImplementationVersion(), "unpackaged");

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

  @Option(
      names = {"-v", "-V", "--version"},
      versionHelp = true,
      description = "Show olsrctl's version; status shows the daemon's.")
  boolean version;

  Olsrctl() {}

  public static void main(String[] arguments) {
    Olsrctl olsrctl = new Olsrctl();
    try {
      if (Shortcut.run(olsrctl, List.of(arguments))) {
        return;
      }
    } catch (Failure failure) {
      System.err.println("olsrctl: " + failure.getMessage());
      System.exit(failure.exitStatus);
    }
    System.exit(run(arguments));
  }

  static int run(String... arguments) {
    CommandLine line = new CommandLine(new Olsrctl());
    line.getCommandSpec().version(VERSION);
    return line.setSubcommandsCaseInsensitive(true)
        .setParameterExceptionHandler((thrown, unused) -> explain(thrown))
        .setExecutionExceptionHandler(
            (thrown, command, parsed) -> {
              if (!(thrown instanceof Failure failure)) {
                throw thrown;
              }
              command.getErr().println("olsrctl: " + failure.getMessage());
              return failure.exitStatus;
            })
        .execute(arguments);
  }

  /** picocli would leave out the list of commands whenever it has a guess, however poor. */
  private static int explain(CommandLine.ParameterException thrown) {
    CommandLine command = thrown.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("olsrctl: " + thrown.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(thrown, err);
    command.usage(err);
    return Failure.USAGE;
  }

  @Command(description = "The daemon in a few lines.")
  void status() {
    show("status", "", Layouts::members);
  }

  @Command(aliases = "route", description = "The routes, and whether the kernel has them.")
  void routes(
      @Parameters(paramLabel = "ADDRESS|PREFIX", arity = "0..1", defaultValue = "") String filter) {
    show("routes", filter, Layouts::routes);
  }

  @Command(description = "Each hop to a destination, the bottleneck, and the next-best path.")
  void path(@Parameters(paramLabel = "ADDRESS") String destination) {
    show("path", destination, Layouts::path);
  }

  @Command(aliases = "neighbours", description = "The neighbours, and which of them relay.")
  void neighbors() {
    show("neighbors", "", Layouts::neighbors);
  }

  @Command(aliases = "link", description = "The links: SNR, rate, delivery out and in, R and cost.")
  void links() {
    show("links", "", Layouts::links);
  }

  @Command(description = "The edges that all nodes advertise.")
  void topology() {
    show("topology", "", Layouts::topology);
  }

  @Command(description = "The networks that nodes announce.")
  void hna() {
    show("hna", "", Layouts::networks);
  }

  @Command(description = "What HnaFromKernel, HnaFilter and dyn_gw announce and refuse, by rule.")
  void policy() {
    show("policy", "", PolicyLayout::render);
  }

  @Command(aliases = "gateway", description = "The Internet gateways, and why one was chosen.")
  void gateways() {
    show("gateways", "", Layouts::gateways);
  }

  @Command(description = "The interfaces, with their radio mode and authentication.")
  void interfaces() {
    show("interfaces", "", Layouts::interfaces);
  }

  @Command(description = "The radios in other boxes, and which neighbour is behind which station.")
  void dlep() {
    show("dlep", "", DlepLayout::render);
  }

  @Command(name = "help", description = "How to use olsrctl, or one of its commands.")
  void printHelp(
      @Parameters(paramLabel = "COMMAND", arity = "0..1", defaultValue = "") String name) {
    CommandLine line = new CommandLine(new Olsrctl());
    line.getSubcommands().getOrDefault(name, line).usage(System.out);
  }

  @Command(name = "version", hidden = true)
  void printVersion() {
    System.out.println(VERSION);
  }

  @Command(description = "What was received, sent and dropped.")
  void counters() {
    show("counters", "", Layouts::members);
  }

  @Command(name = "snr-map", description = "A neighbour's SNR map; also exports and imports one.")
  void snrMap(
      @Parameters(paramLabel = "NEIGHBOR", arity = "0..1", defaultValue = "") String neighbor,
      @Option(names = "--export", description = "Print the map in the form that --import reads.")
          boolean export,
      @Option(names = "--all", description = "Show every width and guard interval.") boolean all,
      @Option(
              names = "--import",
              paramLabel = "FILE",
              description = "Give the map to NEIGHBOR, or to every new neighbour.")
          @Nullable Path file) {
    if (file != null ? export : neighbor.isEmpty()) {
      throw new Failure(
          Failure.USAGE, "snr-map takes NEIGHBOR, NEIGHBOR --export, or [NEIGHBOR] --import FILE");
    } else if (file != null) {
      show(
          "import-maps " + Base64.getEncoder().encodeToString(read(file)),
          neighbor,
          answer -> "Imported.\n");
    } else if (export) {
      show(
          "export-maps",
          neighbor,
          answer ->
              answer.getAsJsonObject().get("maps").getAsString().replaceAll("[^\\n -~]", "?"));
    } else {
      show(all ? "snr-map-all" : "snr-map", neighbor, Layouts::snrMap);
    }
  }

  @Command(description = "Neighbour, rate and route events as they happen, with their reasons.")
  void monitor() {
    client("")
        .follow(
            "monitor",
            event -> {
              System.out.println(json ? event : Layouts.event(event));
              if (System.out.checkError()) {
                System.exit(0);
              }
            });
    throw new Failure(Failure.NO_DAEMON, "the daemon stopped, or dropped this monitor");
  }

  @Command(description = "Names the usual silent failures, and their cure.")
  int doctor() {
    return Table.objects(show("doctor", "", Layouts::findings)).stream()
            .anyMatch(Layouts::isProblem)
        ? Failure.NEGATIVE
        : 0;
  }

  @Command(description = "Reads olsrd.conf again. A bad file changes nothing.")
  void reload() {
    show("reload", "", answer -> Layouts.warnings(answer) + "Reloaded.\n");
  }

  @Command(
      description =
          "Starts the installed jolsrd in place of the running one, and keeps the routes.")
  void restart() {
    show("restart", "", answer -> Layouts.warnings(answer) + "Restarting.\n");
  }

  private JsonElement show(String command, String argument, Function<JsonElement, String> layout) {
    JsonElement answer = client(argument).ask(command + " " + argument);
    print(answer, layout);
    return answer;
  }

  void print(JsonElement answer, Function<JsonElement, String> layout) {
    System.out.print(
        json
            ? new GsonBuilder()
                    .setPrettyPrinting()
                    .serializeNulls()
                    .disableHtmlEscaping()
                    .create()
                    .toJson(answer)
                + "\n"
            : layout.apply(answer.deepCopy()));
  }

  private static byte[] read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_IMPORT_BYTES);
      if (bytes.length == 0 || bytes.length == MAX_IMPORT_BYTES) {
        throw new Failure(
            Failure.NEGATIVE,
            file + (bytes.length == 0 ? " is empty" : " is too large; export one neighbour's map"));
      }
      return bytes;
    } catch (IOException e) {
      throw new Failure(
          Failure.NEGATIVE,
          file + (e instanceof NoSuchFileException ? ": no such file" : ": cannot be read"));
    }
  }

  /** Without -4 or -6, an IPv6 address in the request decides which daemon is tried first. */
  Client client(String argument) {
    return new Client(
        ipv4 != ipv6
            ? List.of(ipv4 ? "ipv4" : "ipv6")
            : argument.contains("::") ? List.of("ipv6", "ipv4") : List.of("ipv4", "ipv6"));
  }
}
