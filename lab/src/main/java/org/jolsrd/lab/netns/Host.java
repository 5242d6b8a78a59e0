package org.jolsrd.lab.netns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Family;

/** One network namespace. */
public final class Host {
  final Testbed testbed;

  private final String name;
  private final long pid;
  private final List<String> enter;

  Host(Testbed testbed, String name, long pid, List<String> enter) {
    this.testbed = testbed;
    this.name = name;
    this.pid = pid;
    this.enter = List.copyOf(enter);
  }

  /** Of the process that keeps the namespace alive. */
  public long pid() {
    return pid;
  }

  /** The words that run a command inside. */
  public List<String> enter() {
    return enter;
  }

  /** A place for a file of this host. */
  public Path file(String suffix) {
    return testbed.folder.resolve(name + "." + suffix);
  }

  public Program start(String... command) throws IOException {
    return testbed.spawn(name, enter, List.of(command));
  }

  /** Runs a command that must succeed, and returns its output. */
  public String run(String... command) throws IOException {
    try (Program program = start(command)) {
      if (program.awaitExit() != 0) {
        throw new IOException(program + " failed: " + program.output().strip());
      }
      return program.output();
    }
  }

  public String shell(String script) throws IOException {
    return run("sh", "-c", script);
  }

  /** Makes a TCP port of this host's loopback reachable on the caller's own. */
  public void publish(int port, int outerPort) throws IOException {
    start("socat", "UNIX-LISTEN:" + file("port") + ",fork", "TCP:127.0.0.1:" + port);
    testbed
        .spawn(
            name,
            List.of(),
            List.of(
                "socat",
                "-d",
                "-d",
                "TCP-LISTEN:" + outerPort + ",bind=127.0.0.1,reuseaddr,fork",
                "UNIX-CONNECT:" + file("port")))
        .awaitOutput("listening");
  }

  /** Writes the host's olsrd.conf. */
  public Path configure(String config) throws IOException {
    return Files.writeString(file("conf"), config);
  }

  public Program startJolsrd(String config) throws IOException {
    return start(
        Testbed.root().resolve("bin/jolsrd").toString(),
        "-f",
        configure(config).toString(),
        "-nofork");
  }

  public String olsrctl(String... arguments) throws IOException {
    return run(
        Stream.concat(
                Stream.of(Testbed.root().resolve("bin/olsrctl").toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  /** The lines of {@code ip route} that a daemon added with its defaults. */
  public List<String> routes(Family family) throws IOException {
    return run("ip", family == Family.IPV4 ? "-4" : "-6", "route")
        .lines()
        .map(String::strip)
        .filter(line -> !line.contains(" proto "))
        .toList();
  }

  /** The kernel's route to exactly this destination, or "". */
  public String route(String destination) throws IOException {
    return run("ip", destination.contains(":") ? "-6" : "-4", "route", "show", destination).strip();
  }

  /** Sends one echo request, and tells whether the reply came within a second. */
  public boolean pings(String address) throws IOException {
    try (Program ping = start("ping", "-n", "-c1", "-W1", address)) {
      return ping.awaitExit() == 0;
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
