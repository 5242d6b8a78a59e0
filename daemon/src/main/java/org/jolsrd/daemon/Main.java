package org.jolsrd.daemon;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.LogSink;

/** The entry point of jolsrd. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    int status;
    try {
      status = run(new Invocation(List.of(arguments)));
    } catch (ConfigException | IOException e) {
      LogSink.shut();
      String.valueOf(e.getMessage()).lines().forEach(line -> System.err.println("jolsrd: " + line));
      status = 1;
    }
    LogSink.shut();
    System.out.flush();
    // Not exit(): nothing is left that a shutdown hook should wait for.
    Runtime.getRuntime().halt(status);
  }

  private static int run(Invocation invocation) throws ConfigException, IOException {
    if (invocation.action() == Invocation.Action.HELP
        || invocation.action() == Invocation.Action.VERSION) {
      System.out.print(
          invocation.action() == Invocation.Action.HELP
              ? Invocation.USAGE
              : "jolsrd " + Status.VERSION + "\n");
      return 0;
    }
    Processor.require();
    if (invocation.action() == Invocation.Action.CHECK) {
      return new ConfigCheck().run(invocation);
    }
    CheckedConfig checked = CheckedConfig.load(invocation);
    Config config = checked.config();

    Privileges.require(config.get(Global.OLSR_PORT));
    if (config.get(Global.DEBUG_LEVEL) == 0 && !invocation.noFork() && !Launcher.isDetached()) {
      return Launcher.detach(invocation.arguments());
    }
    configureLibraries(config.get(Global.DEBUG_LEVEL));
    LogSink.open(Launcher.isDetached());
    return new Lifecycle(invocation).serve(checked);
  }

  /** Must run before the first use of SLF4J or Netty. */
  static void configureLibraries(int debugLevel) {
    Map.of(
            "defaultLogLevel",
            debugLevel >= 2 ? "debug" : "info",
            "log.io.netty",
            "error",
            "showThreadName",
            "false",
            "showLogName",
            "false",
            "showDateTime",
            "false")
        .forEach((key, value) -> System.setProperty("org.slf4j.simpleLogger." + key, value));
    // A search for the provider would open every jar, and keep its index in the heap.
    System.setProperty("slf4j.provider", "org.slf4j.simple.SimpleServiceProvider");
    System.setProperty("slf4j.internal.verbosity", "WARN");
    // Netty would otherwise scan the interfaces for an id and load Java Flight Recorder.
    Map.of(
            "machineId",
            "02:00:00:00:00:01",
            "processId",
            "1",
            "jfr.enabled",
            "false",
            "leakDetection.level",
            "disabled",
            "allocator.type",
            "unpooled")
        .forEach((key, value) -> System.setProperty("io.netty." + key, value));
  }
}
