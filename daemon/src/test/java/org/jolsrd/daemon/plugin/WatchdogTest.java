package org.jolsrd.daemon.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.io.Loop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class WatchdogTest {
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theFileWaitsForTheRoutingLoop(@TempDir Path folder) throws ConfigException, IOException {
    Path file = folder.resolve("dog");
    Plugin watchdog =
        Plugins.configure(
                Config.parse(
                    "f",
                    "LoadPlugin olsrd_watchdog.so { PlParam file \""
                        + file
                        + "\" } Interface a {}"),
                warning -> {})
            .values()
            .iterator()
            .next();
    Loop routing = new Loop("routing", failure -> {});
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    routing.execute(release::join);
    Closeable running = watchdog.start(new PluginHost(routing, null, null, null, null, null, null));
    while (Thread.getAllStackTraces().keySet().stream()
        .noneMatch(
            thread ->
                thread.getName().startsWith("watchdog")
                    && thread.getState() == Thread.State.WAITING)) {
      Thread.onSpinWait();
    }
    assertThat(file).doesNotExist();
    release.complete(true);
    while (!Files.exists(file)) {
      Thread.onSpinWait();
    }
    running.close();
  }
}
