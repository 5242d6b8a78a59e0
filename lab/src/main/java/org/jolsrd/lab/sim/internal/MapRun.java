package org.jolsrd.lab.sim.internal;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.lab.sim.Timeline;
import org.jolsrd.lab.sim.VirtualNode;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;

/** One seeded run of a whole map, in which every node is the daemon's own code. */
public final class MapRun implements VirtualNode.Medium {
  /** Ethernet, IPv4 and UDP. */
  private static final int HEADER_BYTES = 42;

  private static final long LOOK_NANOS = 500 * MILLISECOND;
  private static final long DELAY_NANOS = MILLISECOND;

  /**
   * What to run.
   *
   * @param noiseDb the standard deviation of each link's SNR; 0 for links without radio data
   */
  public record Setup(
      MeshMap map,
      Config config,
      Losses.Pattern loss,
      double noiseDb,
      int warmUpSeconds,
      int seconds) {}

  /**
   * What came of it, after the warm-up.
   *
   * @param bytes whole Ethernet frames, a second and node
   * @param bytesByType the same, of each message type; the rest is packets' headers
   * @param routeChanges a minute and node
   */
  public record Outcome(
      double bytes, Map<Integer, Double> bytesByType, double routeChanges, PathCensus paths) {}

  private final Setup setup;
  private final Timeline timeline = new Timeline();
  private final List<VirtualNode> nodes = new ArrayList<>();
  private final SplittableRandom random;
  private final Losses losses;
  private final int[][] nextHops;
  private final long[] seenChanges;
  private final Map<Integer, Double> bytesByType = new TreeMap<>();
  private long bytes;

  private MapRun(Setup setup, long seed) {
    this.setup = setup;
    random = new SplittableRandom(seed);
    losses = new Losses(setup.map, setup.loss, random.nextLong());
    nextHops = new int[setup.map.size()][setup.map.size()];
    seenChanges = new long[setup.map.size()];
    Arrays.fill(seenChanges, -1);
  }

  public static Outcome run(Setup setup, long seed) {
    return new MapRun(setup, seed).run();
  }

  private Outcome run() {
    if (setup.noiseDb > 0) {
      NoisySignals signals = new NoisySignals(setup.map, setup.noiseDb, random.split());
      timeline.every(NoisySignals.REPORT_NANOS, () -> signals.report(nodes));
    }
    for (int i = 0; i < setup.map.size(); i++) {
      VirtualNode node = new VirtualNode(i, timeline, this);
      nodes.add(node);
      timeline.at(
          random.nextLong(SECOND),
          () -> node.start(setup.config, UnaryOperator.identity(), random.split()));
    }
    timeline.run(setup.warmUpSeconds * SECOND);
    bytes = 0;
    bytesByType.clear();
    long changesBefore = routeChanges();
    PathCensus paths = new PathCensus(setup.map, losses);
    timeline.every(LOOK_NANOS, () -> look(paths));
    timeline.run(setup.seconds * SECOND);
    double nodeSeconds = (double) setup.seconds * nodes.size();
    bytesByType.replaceAll((type, sum) -> sum / nodeSeconds);
    return new Outcome(
        bytes / nodeSeconds,
        bytesByType,
        60 * (routeChanges() - changesBefore) / nodeSeconds,
        paths);
  }

  private long routeChanges() {
    return nodes.stream().mapToLong(VirtualNode::routeChanges).sum();
  }

  private void look(PathCensus paths) {
    for (VirtualNode node : nodes) {
      if (seenChanges[node.index()] != node.routeChanges()) {
        seenChanges[node.index()] = node.routeChanges();
        Arrays.setAll(nextHops[node.index()], node::nextHop);
      }
    }
    paths.add(timeline.nowNanos(), nextHops);
  }

  @Override
  public void broadcast(VirtualNode from, ByteBuffer packet) {
    bytes += HEADER_BYTES + packet.remaining();
    try {
      for (Message message : Packet.decode(Family.IPV4, packet).messages()) {
        bytesByType.merge(message.type(), (double) message.sizeBytes(), Double::sum);
      }
    } catch (MalformedException e) {
      throw new IllegalStateException("a node sent a malformed packet", e);
    }
    // The same for all, since a radio sends its packets in order.
    timeline.after(DELAY_NANOS, () -> deliver(from.index(), packet));
  }

  private void deliver(int from, ByteBuffer packet) {
    for (int to : setup.map.neighbors(from)) {
      if (random.nextDouble() < losses.chance(timeline.nowNanos(), from, to)) {
        nodes.get(to).receive(from, packet);
      }
    }
  }
}
