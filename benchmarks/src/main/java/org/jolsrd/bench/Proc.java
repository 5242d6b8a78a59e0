package org.jolsrd.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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

  static long packetsReceived(Host host, String device) throws IOException {
    return Long.parseLong(field(lines(host.pid(), "net/dev"), device + ":", 2));
  }

  static double residentMegabytes(Program program) throws IOException {
    return Long.parseLong(field(lines(program.pid(), "status"), "VmRSS:", 1)) * 1024 / 1e6;
  }

  /** The part of that which the kernel cannot drop and read again. */
  static double anonymousMegabytes(Program program) throws IOException {
    return Long.parseLong(field(lines(program.pid(), "status"), "RssAnon:", 1)) * 1024 / 1e6;
  }

  /** Includes threads that have ended, as a sum over its threads would not. In steps of 10 ms. */
  static long cpuNanos(Program program) {
    return ProcessHandle.of(program.pid())
        .flatMap(process -> process.info().totalCpuDuration())
        .orElseThrow()
        .toNanos();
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
