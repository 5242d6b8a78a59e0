package org.jolsrd.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;

/** Readings from /proc, which disturb a measurement less than a command would. */
final class Proc {
  private Proc() {}

  /** The gateway of each IPv4 route that has one. */
  static Map<String, String> gateways(Host host) throws IOException {
    return lines(host.pid(), "net/route").stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .filter(row -> !row[2].equals("00000000"))
        .collect(Collectors.toMap(row -> row[1], row -> row[2], (first, second) -> first));
  }

  static long bytesSent(Host host) throws IOException {
    return Long.parseLong(field(lines(host.pid(), "net/dev"), "eth0:", 9));
  }

  static double residentMegabytes(Program program) throws IOException {
    return Long.parseLong(field(lines(program.pid(), "status"), "VmRSS:", 1)) * 1024 / 1e6;
  }

  /** Of all its threads. */
  static long cpuNanos(Program program) throws IOException {
    long nanos = 0;
    try (Stream<Path> threads = Files.list(Path.of("/proc/" + program.pid() + "/task"))) {
      for (Path thread : threads.toList()) {
        nanos += Long.parseLong(Files.readString(thread.resolve("schedstat")).split(" ", -1)[0]);
      }
    }
    return nanos;
  }

  private static List<String> lines(long pid, String file) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + pid, file));
  }

  private static String field(List<String> lines, String label, int index) {
    return lines.stream()
        .map(String::strip)
        .filter(line -> line.startsWith(label))
        .findAny()
        .orElseThrow()
        .split("\\s+", -1)[index];
  }
}
