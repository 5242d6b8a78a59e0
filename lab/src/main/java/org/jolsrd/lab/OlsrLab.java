package org.jolsrd.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.netns.Testbed;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of olsr-lab. */
@Command(
    name = "olsr-lab",
    description = "Runs jolsrd meshes on one machine.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {Evaluate.class, Forecast.class, Overhead.class, Up.class})
public final class OlsrLab {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private OlsrLab() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new OlsrLab())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (thrown, command, parsed) -> {
                  if (!(thrown instanceof IOException || thrown instanceof ConfigException)) {
                    throw thrown;
                  }
                  command.getErr().println("olsr-lab: " + thrown.getMessage());
                  return 1;
                })
            .execute(arguments));
  }

  @Command(description = "Five real daemons on an emulated radio; one walks away and back.")
  void demo() throws IOException {
    try (Testbed testbed = new Testbed()) {
      try {
        new Demo(testbed, System.out).run();
      } catch (IOException | UncheckedIOException e) {
        testbed.explain(e);
      }
    }
  }
}
