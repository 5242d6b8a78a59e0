package org.jolsrd.lab.netns;

import static java.time.Duration.ofMillis;
import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A set of nameless network namespaces. Each lives only while its processes do, and those die with
 * this JVM, so nothing can be left behind. Without root, all sit in one user namespace.
 */
public final class Testbed implements AutoCloseable {
  /** The kernel's death signal follows the thread that forked, so one lasting thread forks all. */
  private static final ExecutorService SPAWNER =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "spawner");
            thread.setDaemon(true);
            return thread;
          });

  private static final List<String> DIE_WITH_PARENT = List.of("setpriv", "--pdeathsig", "KILL");

  final Path folder = Files.createTempDirectory("olsr-lab");

  /** Holds the bridges. */
  final Host hub;

  private final boolean isRoot = Files.getAttribute(Path.of("/proc/self"), "unix:uid").equals(0);
  private final Deque<Closeable> resources = new ConcurrentLinkedDeque<>();
  private final Thread onSignal = new Thread(this::release);
  private final AtomicInteger serial = new AtomicInteger();
  private volatile boolean closing;
  private volatile boolean released;

  public Testbed() throws IOException {
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      hub = newHost("hub", List.of(), isRoot ? "-n" : "-Urn");
    } catch (IOException e) {
      close();
      throw new IOException(
          "cannot make a network namespace ("
              + e.getMessage()
              + ")"
              + (isRoot
                  ? "; this needs CAP_SYS_ADMIN"
                  : "; run this with sudo, or allow user namespaces: sudo sysctl"
                      + " kernel.unprivileged_userns_clone=1"),
          e);
    }
  }

  /** The checkout or installation that holds bin/. */
  public static Path root() {
    return Path.of(System.getProperty("jolsrd.root", ".")).toAbsolutePath().normalize();
  }

  public Host host(String name) throws IOException {
    Host host = newHost(name, hub.enter(), "-n");
    host.shell(
        "ip link set lo up; echo 0 2>/dev/null >/proc/sys/net/ipv6/conf/default/accept_dad; echo 0"
            + " >/proc/sys/net/ipv4/ip_forward");
    return host;
  }

  /** A network on which everyone hears everyone, until told otherwise. */
  public Segment segment() throws IOException {
    return new Segment(this);
  }

  int nextSerial() {
    return serial.incrementAndGet();
  }

  <T extends Closeable> T own(T resource) {
    resources.push(resource);
    return resource;
  }

  private Host newHost(String name, List<String> enter, String flags) throws IOException {
    Program holder =
        spawn(
            name,
            Stream.concat(enter.stream(), Stream.of("unshare", flags)).toList(),
            List.of("sh", "-c", "echo ready; exec cat"));
    holder.awaitOutput("ready");
    List<String> nsenter =
        new ArrayList<>(List.of("nsenter", "-t", String.valueOf(holder.pid()), "-n"));
    if (!isRoot) {
      nsenter.addAll(List.of("-U", "--preserve-credentials"));
    }
    return new Host(this, name, holder.pid(), nsenter);
  }

  Program spawn(String name, List<String> enter, List<String> command) throws IOException {
    if (released) {
      throw new IOException("the testbed is closed");
    }
    Path output = folder.resolve(name + "-" + nextSerial() + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.of(enter, DIE_WITH_PARENT, command).flatMap(List::stream).toList())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    // A user who is not root has no sbin on the path.
    builder.environment().put("RUNTIME_DIRECTORY", folder.toString());
    builder.environment().put("STATE_DIRECTORY", folder.toString());
    builder
        .environment()
        .merge(
            "PATH",
            "/usr/sbin:/sbin:" + root().resolve(".tools"),
            (path, more) -> path + ":" + more);
    try {
      Program program =
          new Program(
              name + ": " + String.join(" ", command),
              SPAWNER.submit(builder::start).get(),
              output,
              resources::remove);
      return own(program);
    } catch (ExecutionException | InterruptedException e) {
      throw new IOException(String.valueOf(e.getMessage()), e);
    }
  }

  /** What the programs that were not closed have printed, to explain a failure. */
  public String logs() {
    return resources.stream()
        .filter(Program.class::isInstance)
        .map(Program.class::cast)
        .filter(program -> !program.output().equals("ready\n"))
        .map(program -> "--- " + program + "\n" + program.output())
        .collect(joining());
  }

  /** Passes a failure on with the programs' logs, unless a Ctrl-C that ended them is its cause. */
  public void explain(Exception failure) throws IOException {
    Wait.pause(ofMillis(300));
    if (!closing) {
      throw new IOException(failure.getMessage() + "\n" + logs(), failure);
    }
  }

  @Override
  public void close() {
    release();
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException e) {
      // The JVM is already exiting.
    }
  }

  private synchronized void release() {
    closing = true;
    try {
      // A radio or a mock mesh runs programs from its own thread, so it stops while it still can.
      for (Closeable resource : List.copyOf(resources)) {
        if (!(resource instanceof Program) && resources.remove(resource)) {
          resource.close();
        }
      }
      released = true;
      for (Closeable resource = resources.poll(); resource != null; resource = resources.poll()) {
        resource.close();
      }
      if (Files.exists(folder)) {
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.deleteIfExists(file);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
