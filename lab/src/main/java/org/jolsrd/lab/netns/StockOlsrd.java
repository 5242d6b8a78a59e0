package org.jolsrd.lab.netns;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A built olsr.org olsrd, in the folder that OLSRD_REFERENCE names. */
public record StockOlsrd(Path folder) {
  public static Optional<StockOlsrd> find() {
    return Optional.ofNullable(System.getenv("OLSRD_REFERENCE"))
        .map(Path::of)
        .filter(folder -> Files.isExecutable(folder.resolve("olsrd")))
        .map(folder -> new StockOlsrd(folder.toAbsolutePath()));
  }

  /** Plugins are named as in any olsrd.conf, and found under lib/. */
  public Program start(Host host, String config) throws IOException {
    Path file =
        host.configure("DebugLevel 0\nLockFile \"" + host.file("lock") + "\"\n" + config + "\n");
    try (Stream<Path> plugins = Files.list(folder.resolve("lib"))) {
      return host.start(
          "env",
          "LD_LIBRARY_PATH=" + plugins.map(Path::toString).collect(joining(":")),
          folder.resolve("olsrd").toString(),
          "-f",
          file.toString(),
          "-nofork");
    }
  }
}
