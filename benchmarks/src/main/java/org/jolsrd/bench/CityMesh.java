package org.jolsrd.bench;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.lab.sim.internal.Losses;
import org.jolsrd.lab.sim.internal.MeshMap;
import org.jolsrd.lab.sim.internal.PathCensus;

/** Real daemons on the core of a real map, whose links lose what the map says. */
final class CityMesh implements AutoCloseable {
  static final int SIZE = 24;

  /** olsrd floods every TC to the whole mesh for its first 160 s. */
  private static final long WARM_UP_NANOS = 180 * SECOND;

  private static final long MEASURED_NANOS = 210 * SECOND;
  private static final long LOOK_NANOS = 250 * MILLISECOND;
  private static final long SEED = 1;

  /**
   * What was measured after the warm-up.
   *
   * @param bytes whole Ethernet frames, a second and node
   * @param routeChanges a minute and node
   */
  record Outcome(double bytes, double routeChanges, PathCensus paths) {}

  private final Testbed testbed = new Testbed();
  private final Segment air = testbed.segment();
  private final List<Host> hosts = new ArrayList<>();
  private final MeshMap map;
  private final Losses losses;
  private final double[][] applied = new double[SIZE][SIZE];

  CityMesh(Contender contender, MeshMap map, Losses.Pattern pattern) throws IOException {
    this.map = map;
    losses = new Losses(map, pattern, SEED);
    for (int i = 0; i < SIZE; i++) {
      hosts.add(testbed.host("n" + i));
      air.attach(hosts.get(i), "eth0", "10.0.0." + (i + 1) + "/32");
      Arrays.fill(applied[i], 1);
    }
    air.cutAllBut((from, to) -> map.neighbors(hosts.indexOf(from)).contains(hosts.indexOf(to)));
    applyLosses(0);
    for (Host host : hosts) {
      contender.start(host);
    }
  }

  Outcome run() throws IOException {
    long startNanos = System.nanoTime();
    while (System.nanoTime() - startNanos < WARM_UP_NANOS) {
      step(System.nanoTime() - startNanos);
    }
    PathCensus paths = new PathCensus(map, losses);
    long bytesBefore = bytesSent();
    long changes = 0;
    int[][] before = nextHops();
    long lookNanos = WARM_UP_NANOS;
    for (long nanos = lookNanos;
        nanos < WARM_UP_NANOS + MEASURED_NANOS;
        nanos = System.nanoTime() - startNanos) {
      step(nanos);
      if (nanos >= lookNanos) {
        lookNanos += LOOK_NANOS;
        int[][] now = nextHops();
        paths.add(nanos, now);
        changes += differences(before, now);
        before = now;
      }
    }
    double nodeSeconds = (double) SIZE * MEASURED_NANOS / SECOND;
    return new Outcome(
        (bytesSent() - bytesBefore) / nodeSeconds, 60 * changes / nodeSeconds, paths);
  }

  private void step(long nanos) throws IOException {
    applyLosses(nanos);
    Wait.pause(Duration.ofMillis(50));
  }

  private void applyLosses(long nanos) throws IOException {
    for (int from = 0; from < SIZE; from++) {
      for (int to : map.neighbors(from)) {
        double chance = losses.chance(nanos, from, to);
        if (chance != applied[from][to]) {
          applied[from][to] = chance;
          air.setOneWayLoss(hosts.get(from), hosts.get(to), 1 - chance);
        }
      }
    }
  }

  private static long differences(int[][] before, int[][] now) {
    return IntStream.range(0, SIZE * SIZE)
        .filter(i -> before[i / SIZE][i % SIZE] != now[i / SIZE][i % SIZE])
        .count();
  }

  private int[][] nextHops() throws IOException {
    int[][] nextHops = new int[SIZE][SIZE];
    for (int node = 0; node < SIZE; node++) {
      Arrays.fill(nextHops[node], PathCensus.NO_ROUTE);
      for (Map.Entry<String, String> route : Proc.gateways(hosts.get(node)).entrySet()) {
        nextHops[node][index(route.getKey())] = index(route.getValue());
      }
    }
    return nextHops;
  }

  /** The kernel prints an address as a number in the host's byte order. */
  private static int index(String hex) {
    return ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.nativeOrder())
            .putInt(Integer.parseUnsignedInt(hex, 16))
            .get(3)
        - 1;
  }

  private long bytesSent() throws IOException {
    long bytes = 0;
    for (Host host : hosts) {
      bytes += Proc.bytesSent(host);
    }
    return bytes;
  }

  @Override
  public void close() {
    testbed.close();
  }
}
