package org.jolsrd.bench;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;

/** Six daemons, each of which hears only the two beside it. */
final class Ring implements AutoCloseable {
  private static final int SIZE = 6;
  private static final Duration PATIENCE = ofMinutes(5);
  private static final double PING_SECONDS = 0.05;

  private final Testbed testbed = new Testbed();
  private final Segment air = testbed.segment();
  private final List<Host> hosts = new ArrayList<>();
  private final List<Program> daemons = new ArrayList<>();
  private final Contender contender;

  Ring(Contender contender) throws IOException {
    this.contender = contender;
    for (int i = 0; i < SIZE; i++) {
      hosts.add(testbed.host("n" + i));
      air.attach(hosts.get(i), "eth0", "10.0.0." + (i + 1) + "/32");
      hosts
          .get(i)
          .shell("cd /proc/sys/net/ipv4/conf; echo 0 | tee all/send_redirects eth0/send_redirects");
      for (int other = i == SIZE - 1 ? 1 : 0; other < i - 1; other++) {
        air.cut(hosts.get(i), hosts.get(other));
      }
    }
  }

  /** Returns the seconds until every node has every route. */
  double start() throws IOException {
    long startNanos = System.nanoTime();
    for (Host host : hosts) {
      daemons.add(contender.start(host));
    }
    for (Host host : hosts) {
      Wait.until(
          "all routes", PATIENCE, ofMillis(20), () -> Proc.gateways(host).size() == SIZE - 1);
    }
    return (double) (System.nanoTime() - startNanos) / SECOND;
  }

  /** Whole Ethernet frames. */
  double bytesPerSecond(int seconds) throws IOException {
    long before = bytesSent();
    Wait.pause(ofSeconds(seconds));
    return (double) (bytesSent() - before) / seconds / SIZE;
  }

  private long bytesSent() throws IOException {
    long bytes = 0;
    for (Host host : hosts) {
      bytes += Proc.bytesSent(host);
    }
    return bytes;
  }

  double residentMegabytes() throws IOException {
    return Proc.residentMegabytes(daemons.get(0));
  }

  double anonymousMegabytes() throws IOException {
    return Proc.anonymousMegabytes(daemons.get(0));
  }

  /** The second node relays between the first and the third. Peers get the gentler signal. */
  double secondsLostToRestart() throws IOException {
    return secondsLost(
        ofSeconds(30),
        () -> {
          if (contender == Contender.JOLSRD) {
            daemons.get(1).kill();
          } else {
            daemons.get(1).terminate();
          }
          daemons.set(1, contender.start(hosts.get(1)));
        });
  }

  double secondsLostToCut() throws IOException {
    return secondsLost(ofSeconds(2), () -> air.cut(hosts.get(1), hosts.get(2)));
  }

  /** Pings on until replies have come without a gap for some time. */
  private double secondsLost(Duration calm, Loop.Task fault) throws IOException {
    Wait.until(
        "the short path",
        PATIENCE,
        () ->
            hosts.get(0).route("10.0.0.3").contains("via 10.0.0.2")
                && hosts.get(0).pings("10.0.0.3"));
    try (Program ping =
        hosts.get(0).start("ping", "-n", "-D", "-i" + PING_SECONDS, "-c9000", "10.0.0.3")) {
      ping.awaitOutput("icmp_seq=20 ");
      fault.run();
      double faultTime = Instant.now().toEpochMilli() / 1000.0;
      double[] lost = new double[1];
      Wait.until(
          "steady replies",
          PATIENCE,
          ofSeconds(1),
          () -> {
            List<MatchResult> replies =
                Pattern.compile("\\[([\\d.]+)] .* icmp_seq=(\\d+) ttl")
                    .matcher(ping.output())
                    .results()
                    .toList();
            double calmSince = faultTime;
            double time = 0;
            lost[0] = 0;
            for (int i = 1; i < replies.size(); i++) {
              time = Double.parseDouble(replies.get(i).group(1));
              if (Integer.parseInt(replies.get(i).group(2))
                  > Integer.parseInt(replies.get(i - 1).group(2)) + 1) {
                lost[0] += time - Double.parseDouble(replies.get(i - 1).group(1)) - PING_SECONDS;
                calmSince = time;
              }
            }
            return time - calmSince > calm.toSeconds();
          });
      return lost[0];
    }
  }

  double secondsToRestoreARoute() throws IOException {
    Host host = hosts.get(4);
    host.shell("ip route del 10.0.0.4");
    return secondsUntil(() -> Proc.gateways(host).size() == SIZE - 1);
  }

  double secondsAfterARecreatedInterface() throws IOException {
    Host host = hosts.get(4);
    host.shell("ip link del eth0");
    air.attach(host, "eth0", "10.0.0.5/32");
    return secondsUntil(() -> Proc.gateways(host).size() == SIZE - 1 && host.pings("10.0.0.1"));
  }

  private static double secondsUntil(Wait.Condition condition) throws IOException {
    long startNanos = System.nanoTime();
    Wait.until("the routes", PATIENCE, ofMillis(20), condition);
    return (double) (System.nanoTime() - startNanos) / SECOND;
  }

  void loseOnOneLink(double share) throws IOException {
    air.setLoss(hosts.get(0), hosts.get(1), share);
  }

  /** Routes that came, went or moved, on all nodes. */
  double routeChanges(int seconds) throws IOException {
    Map<Host, Map<String, String>> tables = new HashMap<>();
    long changes = 0;
    for (long startNanos = System.nanoTime();
        System.nanoTime() - startNanos < seconds * SECOND;
        Wait.pause(ofMillis(100))) {
      for (Host host : hosts) {
        Map<String, String> now = Proc.gateways(host);
        Map<String, String> old = Objects.requireNonNullElse(tables.put(host, now), now);
        changes +=
            Stream.concat(now.keySet().stream(), old.keySet().stream())
                .distinct()
                .filter(route -> !Objects.equals(now.get(route), old.get(route)))
                .count();
      }
    }
    return (double) changes;
  }

  @Override
  public void close() {
    testbed.close();
  }
}
