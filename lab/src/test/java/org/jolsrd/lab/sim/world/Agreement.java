package org.jolsrd.lab.sim.world;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.collect.Table;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.lab.sim.world.Scenario.Daemon;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;

/**
 * Checks that nodes whose summaries carry the same digest route by the same input. A digest covers
 * its sender's own records, so they must also hold of each other what is true.
 */
final class Agreement {
  private static final int SUMMARY = 224;

  /** For a change to show in a summary, and for what has left a split HNA to run out. */
  private static final long STEADY_NANOS = 5 * SECOND;

  private static final long AGAIN_NANOS = 40 * SECOND;

  private record Told(int digest, long checkNanos) {}

  private record Edge(Address to, int cost) {}

  private final World world;
  private final Map<Host, Told> told = new HashMap<>();

  Agreement(World world) {
    this.world = world;
  }

  void onSent(Host from, ByteBuffer packet) {
    try {
      for (Message message : Packet.decode(world.scenario.family(), packet).messages()) {
        if (message.type() == SUMMARY) {
          int digest = message.body().getInt(message.body().position() + 4);
          Told old = told.get(from);
          if (old == null || old.digest != digest) {
            told.put(from, new Told(digest, world.timeline.nowNanos() + STEADY_NANOS));
          }
        }
      }
    } catch (MalformedException e) {
      throw new AssertionError(e);
    }
  }

  /** What an event has changed is not yet in any summary. */
  void onEvent() {
    told.clear();
  }

  /** Whether all hosts that can reach each other have told the same digest. */
  boolean isReached(Truth truth) {
    return told.keySet().stream()
        .allMatch(
            a ->
                told.keySet().stream()
                    .allMatch(
                        b -> !truth.connects(a, b) || told.get(a).digest == told.get(b).digest));
  }

  void check() {
    long nowNanos = world.timeline.nowNanos();
    Map<Integer, List<Host>> groups = new LinkedHashMap<>();
    for (Host host : world.hosts) {
      Told last = told.get(host);
      if (host.isRunning() && last != null) {
        groups.computeIfAbsent(last.digest, unused -> new ArrayList<>()).add(host);
      } else {
        told.remove(host);
      }
    }
    groups.forEach(
        (digest, group) -> {
          if (group.size() > 1
              && group.stream().allMatch(host -> told.get(host).checkNanos <= nowNanos)) {
            Told checked = new Told(digest, nowNanos + AGAIN_NANOS);
            group.forEach(host -> told.put(host, checked));
            try {
              compare(group);
            } catch (Violation violation) {
              // A summary follows a change within a second, so the digests may already differ.
              world.timeline.after(
                  2 * SECOND,
                  () -> {
                    if (group.stream().allMatch(host -> checked.equals(told.get(host)))) {
                      throw violation;
                    }
                  });
            }
          }
        });
  }

  private void compare(List<Host> group) {
    Map<Host, Table<Address, Object, Long>> views = new LinkedHashMap<>();
    group.forEach(host -> views.put(host, beliefs(host.snapshot())));
    for (Host subject : group) {
      Set<Object> truth = new HashSet<>(subject.networks);
      truth.addAll(subject.addresses.values());
      truth.remove(subject.mainAddress());
      Set<Object> first = null;
      for (Host host : group) {
        if (host != subject) {
          Set<Object> view = about(views.get(host), subject, false);
          Set<Object> edges = about(views.get(host), subject, true);
          first = first == null ? edges : first;
          if (!view.equals(truth) || !edges.equals(first)) {
            throw violation(host, subject, view + " " + edges, truth + " " + first);
          }
        }
      }
    }
    for (Host absent : world.hosts) {
      if (absent.daemon == Daemon.REPAIRING && !group.contains(absent)) {
        compareOn(absent, views);
      }
    }
  }

  /**
   * Of a node with another digest, the truth is not known. And no digest has what is stale, which
   * it is near its end or after a pause, or what was only inherited or told to the neighbours.
   */
  private void compareOn(Host absent, Map<Host, Table<Address, Object, Long>> views) {
    long leftNanos = world.scenario.validitySeconds() * SECOND / 4;
    views.forEach(
        (host, view) -> {
          boolean isNear =
              world.wires.stream().anyMatch(wire -> wire.from == absent && wire.to == host);
          if (isNear
              || host.wasPaused
              || !world.scenario.allRepair()
              || about(view, absent, true).isEmpty()) {
            return;
          }
          for (Map.Entry<Object, Long> belief : view.row(absent.mainAddress()).entrySet()) {
            for (Host other : views.keySet()) {
              if (belief.getKey() instanceof Prefix
                  && belief.getValue() > leftNanos
                  && !views.get(other).contains(absent.mainAddress(), belief.getKey())) {
                throw violation(other, absent, "nothing", belief.getKey().toString());
              }
            }
          }
        });
  }

  private Violation violation(Host host, Host subject, String has, String right) {
    return new Violation(
        Violation.Rule.AGREEMENT,
        world.timeline.nowNanos(),
        "of node %d, node %d has %.300s, and not %.300s"
            .formatted(subject.index, host.index, has, right));
  }

  private static Set<Object> about(Table<Address, Object, Long> view, Host subject, boolean edges) {
    return Sets.filter(
        view.row(subject.mainAddress()).keySet(), item -> item instanceof Edge == edges);
  }

  /** By originator, its edges, aliases and networks, with the time that each has left. */
  private static Table<Address, Object, Long> beliefs(RouterSnapshot tables) {
    Table<Address, Object, Long> beliefs = HashBasedTable.create();
    long nowNanos = tables.nowNanos();
    for (RouterSnapshot.EdgeState edge : tables.edges()) {
      beliefs.put(edge.from(), new Edge(edge.to(), edge.cost()), edge.expiresNanos() - nowNanos);
    }
    for (RouterSnapshot.Announced<?> each : Iterables.concat(tables.aliases(), tables.networks())) {
      beliefs.put(each.originator(), each.item(), each.expiresNanos() - nowNanos);
    }
    return beliefs;
  }
}
