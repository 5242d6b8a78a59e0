package org.jolsrd.daemon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.Plugins;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jspecify.annotations.Nullable;

/** The entry point of jolsrd. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    int status;
    try {
      status = run(new Invocation(List.of(arguments)));
    } catch (ConfigException | IOException e) {
      System.err.println("jolsrd: " + e.getMessage());
      status = 1;
    }
    System.out.flush();
    // Not exit(): on a signal the shutdown hook is already waiting for this thread.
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
    Config config = invocation.load();
    List<String> warnings = new ArrayList<>(config.warnings());
    Map<PluginConfig, Plugin> plugins = Plugins.configure(config, warnings::add);
    if (invocation.action() == Invocation.Action.CHECK) {
      warnings.forEach(warning -> System.err.println("jolsrd: warning: " + warning));
      System.out.print(config.effective());
      return 0;
    }
    Privileges.require(config.get(Global.OLSR_PORT));
    configureLibraries(config.get(Global.DEBUG_LEVEL));
    warnings.forEach(Log::configWarning);
    return serve(invocation, config, plugins.values());
  }

  private static int serve(Invocation invocation, Config config, Collection<Plugin> plugins)
      throws IOException {
    CompletableFuture<Integer> exit = new CompletableFuture<>();
    Thread main = Thread.currentThread();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  exit.complete(0);
                  try {
                    main.join();
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                }));
    Daemon daemon =
        new Daemon(
            config,
            failure -> {
              if (exit.complete(1)) {
                Log.error("fatal error", failure);
              }
            });
    try {
      daemon.start(plugins);
      writePidFile(invocation.pidFile());
      Log.info("jolsrd {} is running", Status.VERSION);
      return exit.join();
    } finally {
      daemon.stop();
    }
  }

  private static void writePidFile(@Nullable Path file) throws IOException {
    try {
      if (file != null) {
        Files.writeString(file, String.valueOf(ProcessHandle.current().pid()));
      }
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + Text.cause(e), e);
    }
  }

  /** Must run before the first use of SLF4J or Netty. */
  private static void configureLibraries(int debugLevel) {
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
