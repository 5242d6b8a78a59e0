package org.jolsrd.daemon.plugin;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.file.Path;
import java.time.Instant;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.AtomicFile;
import org.jolsrd.daemon.io.Periodic;

/** olsrd_watchdog: writes the time to a file for as long as the routing loop turns. */
final class Watchdog {
  private Watchdog() {}

  static Plugin configure(Parameters parameters) throws ConfigException {
    Path file = Path.of(parameters.get("file", Type.FILE, "/tmp/olsr.watchdog"));
    long intervalNanos = parameters.get("interval", Type.integer(1, 86_400), 5) * SECOND;
    return host ->
        new Periodic(
            "watchdog " + file,
            intervalNanos,
            () -> {
              host.ask(routing -> true);
              AtomicFile.write(file, Instant.now().getEpochSecond() + "\n");
            });
  }
}
