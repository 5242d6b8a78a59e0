package org.jolsrd.bench;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.MockMesh;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.olsr.net.Family;

/** One daemon whose only neighbour plays a large mesh, each node of which sends a TC every 5 s. */
final class LargeMesh implements AutoCloseable {
  private static final long ROUND_MILLIS = 5000;
  private static final int TCS_PER_PACKET = 25;
  private static final double CHANGED_SHARE = 0.1;

  private final Testbed testbed = new Testbed();
  private final Host host = testbed.host("daemon");
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final int size;
  private final MockMesh mock;
  private final Program daemon;

  @SuppressWarnings("FutureReturnValueIgnored") // If it fails, the routes never come.
  LargeMesh(Contender contender, int size) throws IOException {
    this.size = size;
    Host neighbor = testbed.host("mock");
    testbed.segment().attach(host, "eth0", "10.0.0.1/24").attach(neighbor, "eth0", "10.0.0.2/24");
    daemon = contender.start(host);
    mock = new MockMesh(neighbor, size);
    clock.scheduleAtFixedRate(
        () -> mock.send(mesh -> mesh.nextTcs(TCS_PER_PACKET, CHANGED_SHARE)),
        0,
        1000 * ROUND_MILLIS * TCS_PER_PACKET / size,
        TimeUnit.MICROSECONDS);
    Wait.until(
        "all routes",
        ofMinutes(5),
        ofSeconds(1),
        () -> host.routes(Family.IPV4).size() == size + 1);
  }

  /** From a TC that cuts a node off or brings it back, to the kernel's word of the route. */
  double medianDelayMillis(int samples) throws IOException {
    List<Double> delays = new ArrayList<>();
    Pattern change =
        Pattern.compile("\\[(\\S+)] (Deleted )?" + ScriptedMesh.address(size - 1) + " ");
    RandomGenerator random = new SplittableRandom(1);
    try (Program monitor = host.start("env", "TZ=UTC", "ip", "-ts", "-4", "monitor", "route")) {
      while (delays.size() < samples) {
        // So that the samples fall at all phases of a daemon's own timers.
        Wait.pause(ofMillis(random.nextInt(200, 1200)));
        Instant sent = Instant.now();
        mock.send(mesh -> mesh.setReachable(size - 1, delays.size() % 2 == 1));
        Wait.until(
            "the route to change",
            ofSeconds(60),
            () -> change.matcher(monitor.output()).results().count() > delays.size());
        String time =
            change.matcher(monitor.output()).results().toList().get(delays.size()).group(1);
        delays.add(Duration.between(sent, Instant.parse(time + "Z")).toNanos() / 1e6);
      }
    }
    return Scores.median(delays);
  }

  double cpuPercent(int seconds) throws IOException {
    long before = Proc.cpuNanos(daemon);
    Wait.pause(ofSeconds(seconds));
    return 100.0 * (Proc.cpuNanos(daemon) - before) / SECOND / seconds;
  }

  double olsrctlSeconds(String... command) throws IOException {
    List<Double> times = new ArrayList<>();
    while (times.size() < 5) {
      long startNanos = System.nanoTime();
      host.olsrctl(command);
      times.add((double) (System.nanoTime() - startNanos) / SECOND);
    }
    return Scores.median(times);
  }

  double residentMegabytes() throws IOException {
    return Proc.residentMegabytes(daemon);
  }

  double anonymousMegabytes() throws IOException {
    return Proc.anonymousMegabytes(daemon);
  }

  @Override
  public void close() {
    clock.shutdownNow();
    testbed.close();
  }
}
