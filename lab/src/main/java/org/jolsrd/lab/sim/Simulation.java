package org.jolsrd.lab.sim;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.Channel;
import org.jolsrd.lab.radio.PdrTable;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.scenario.Scenario.Flow;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.StoredMaps;
import org.jspecify.annotations.Nullable;

/** One seeded run of a scenario with one method, on the daemon's own node code. */
public final class Simulation {
  /** Links and routes form before any flow starts. */
  private static final long WARM_UP_SECONDS = 20;

  /** A flow at less than full load sends in one burst per cycle. */
  private static final long CYCLE_NANOS = 5 * SECOND;

  private static final long STEP_NANOS = 4 * MILLISECOND;
  private static final long LOOK_NANOS = 100 * MILLISECOND;
  private static final int TTL = 64;
  private static final int SMALL_BYTES = 40;

  /**
   * What to run.
   *
   * @param routed whether frames follow the routes, or always take the direct link
   * @param smallShare of the frames, which are as small as a TCP ACK
   * @param startMap what every node knows at the start; null for the universal map
   */
  public record Setup(
      Scenario scenario,
      Method method,
      double load,
      boolean routed,
      double smallShare,
      @Nullable SnrMap startMap) {}

  /**
   * What came of it.
   *
   * @param throughputMbps while the flows were sending
   * @param loopSeconds for which the route of some flow's source to its destination had a loop
   * @param map what the first flow's source learnt of its destination
   */
  public record Outcome(
      double throughputMbps,
      double hops,
      double loopSeconds,
      double familySwitchesPerMinute,
      List<Double> mbpsBySecond,
      List<Double> hopsBySecond,
      SnrMap map) {}

  private final Setup setup;
  private final Timeline timeline = new Timeline();
  private final SplittableRandom random;
  private final Air air;
  private final long[] bits;
  private final long[] frames;
  private final long[] hops;

  /** By flow and node, the frames that a relay has yet to send on. */
  private final int[][] waiting;

  private long sendingNanos;
  private long loopNanos;
  private int turn;

  private Simulation(Setup setup, PdrTable table, long seed) {
    this.setup = setup;
    random = new SplittableRandom(seed);
    air = new Air(Channel.all(setup.scenario, table, seed), setup.method, timeline, random);
    bits = new long[(int) Math.ceil(setup.scenario.seconds())];
    frames = new long[bits.length];
    hops = new long[bits.length];
    waiting = new int[setup.scenario.flows().size()][air.nodes.size()];
  }

  public static Outcome run(Setup setup, PdrTable table, long seed) {
    return new Simulation(setup, table, seed).run();
  }

  private Outcome run() {
    // A driver's own rate control on a direct link needs no daemon, and is spared its packets.
    if (setup.routed || setup.method.driver() == null) {
      Config config = VirtualNode.config(setup.method.global(), setup.method.perInterface());
      for (VirtualNode node : air.nodes) {
        timeline.at(
            random.nextLong(SECOND),
            () -> {
              node.start(config, setup.method.variant(), random.split());
              node.drive(
                  started ->
                      started
                          .radios()
                          .maps(VirtualNode.INTERFACE)
                          .restore(new StoredMaps(setup.startMap, Map.of())));
            });
      }
    }
    timeline.run(WARM_UP_SECONDS * SECOND);
    if (setup.load > 0) {
      timeline.every(STEP_NANOS, this::step);
    }
    if (setup.routed) {
      timeline.every(
          LOOK_NANOS,
          () ->
              loopNanos += setup.scenario.flows().stream().anyMatch(this::loops) ? LOOK_NANOS : 0);
    }
    timeline.run((long) (setup.scenario.seconds() * SECOND) - 1);
    return outcome();
  }

  private void step() {
    long nanos = timeline.nowNanos() - WARM_UP_SECONDS * SECOND;
    double seconds = (double) nanos / SECOND;
    List<Flow> flows = setup.scenario.flows();
    boolean sending = false;
    // Flows take turns frame by frame, until none finds the air free within this step.
    for (int idle = 0;
        idle < flows.size() && nanos % CYCLE_NANOS < setup.load * CYCLE_NANOS;
        idle++) {
      turn = (turn + 1) % flows.size();
      Flow flow = flows.get(turn);
      if (seconds >= flow.startSeconds() && seconds < flow.endSeconds()) {
        sending = true;
        idle =
            air.freeNanos(flow.from()) < timeline.nowNanos() + STEP_NANOS
                    && carry(flow, waiting[turn], (int) seconds)
                ? -1
                : idle;
      }
    }
    sendingNanos += sending ? STEP_NANOS : 0;
  }

  /** Takes one frame or aggregate as far as it gets; tells whether it left its source. */
  private boolean carry(Flow flow, int[] queues, int second) {
    int bytes =
        setup.smallShare > 0 && random.nextDouble() < setup.smallShare
            ? SMALL_BYTES
            : Airtime.FULL_BYTES;
    long nanos = 0;
    int at = flow.from();
    for (int hop = 1; ; hop++) {
      AirLink link = air.link(at, setup.routed ? air.nodes.get(at).nextHop(flow.to()) : flow.to());
      if (link == null) {
        queues[at] = 0;
        return hop > 1;
      }
      int arrived = 0;
      if (hop == 1) {
        nanos = air.send(at, link, nanos, bytes);
        arrived = link.delivered;
      }
      while (hop > 1 && queues[at] >= link.batch()) {
        nanos = air.send(at, link, nanos, bytes);
        arrived += link.delivered;
        queues[at] -= link.delivered + link.dropped;
      }
      at = link.to;
      if (at == flow.to()) {
        bits[second] += 8L * bytes * arrived;
        frames[second] += arrived;
        hops[second] += (long) hop * arrived;
      }
      if (arrived == 0 || at == flow.to() || hop == TTL) {
        break;
      }
      queues[at] += arrived;
    }
    return true;
  }

  private boolean loops(Flow flow) {
    int at = flow.from();
    for (int hop = 0; hop < air.nodes.size() && at >= 0 && at != flow.to(); hop++) {
      at = air.nodes.get(at).nextHop(flow.to());
    }
    return at >= 0 && at != flow.to();
  }

  private Outcome outcome() {
    Flow first = setup.scenario.flows().get(0);
    List<SnrMap> learnt = new ArrayList<>(List.of(new SnrMap()));
    air.nodes
        .get(first.from())
        .drive(
            node ->
                learnt.set(
                    0,
                    Objects.requireNonNullElse(
                        node.radios()
                            .maps(VirtualNode.INTERFACE)
                            .export(VirtualNode.mac(first.to())),
                        learnt.get(0))));
    AirLink direct = air.link(first.from(), first.to());
    return new Outcome(
        1000.0 * LongStream.of(bits).sum() / Math.max(1, sendingNanos),
        (double) LongStream.of(hops).sum() / Math.max(1, LongStream.of(frames).sum()),
        (double) loopNanos / SECOND,
        direct == null ? 0 : 60 * direct.familySwitches / setup.scenario.seconds(),
        LongStream.of(bits).mapToObj(each -> each / 1e6).toList(),
        IntStream.range(0, bits.length)
            .mapToObj(i -> (double) hops[i] / Math.max(1, frames[i]))
            .toList(),
        learnt.get(0));
  }
}
