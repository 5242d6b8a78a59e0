package org.jolsrd.olsr.internal.topology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Knows which reachable nodes have each destination, picks the best, and reports changes. */
final class RoutingTable {
  private static final class Slot {
    final Prefix destination;
    List<Vertex> originators = List.of();
    @Nullable Route route;
    boolean dirty;

    Slot(Prefix destination) {
      this.destination = destination;
    }
  }

  private final Map<Prefix, Slot> slots = new HashMap<>();
  private final List<Slot> dirty = new ArrayList<>();
  private final LocalNode local;
  private final MidSet aliases;

  RoutingTable(LocalNode local, MidSet aliases) {
    this.aliases = aliases;
    this.local = local;
  }

  /** Withdraws every offer. What is not offered again goes at the next commit. */
  void withdrawAll() {
    for (Slot slot : slots.values()) {
      slot.originators = List.of();
      mark(slot);
    }
  }

  /** A node that has a destination was reached, was lost, or has another path. */
  void update(Prefix destination, Vertex originator) {
    Slot slot = slots.computeIfAbsent(destination, Slot::new);
    if (slot.originators.isEmpty()) {
      slot.originators = List.of(originator);
    } else if (!slot.originators.contains(originator)
        && slot.originators.size() < Limits.ORIGINATORS_PER_DESTINATION) {
      slot.originators = Stream.concat(slot.originators.stream(), Stream.of(originator)).toList();
    }
    mark(slot);
  }

  /** Applies the updates, and returns how many destinations they concerned. */
  int commit(long nowNanos) {
    int count = dirty.size();
    dirty.forEach(slot -> commit(nowNanos, slot));
    dirty.clear();
    return count;
  }

  private void commit(long nowNanos, Slot slot) {
    slot.dirty = false;
    Route old = slot.route;
    Vertex best = null;
    boolean allReached = true;
    for (Vertex originator : slot.originators) {
      allReached &= originator.isReached();
      if (originator.isReached() && (best == null || isBetter(originator, best, slot))) {
        best = originator;
      }
    }
    if (best == null) {
      slots.remove(slot.destination);
      if (old != null) {
        local.effects().removeRoute(slot.destination);
      }
      return;
    }
    if (!allReached) {
      slot.originators = slot.originators.stream().filter(Vertex::isReached).toList();
    }
    if (old == null && slot.destination.equals(best.host)) {
      best.reachedNanos = nowNanos;
    }
    FirstHop firstHop = requireNonNull(best.firstHop);
    Route route =
        new Route(
            slot.destination,
            firstHop.nextHop(),
            firstHop.interfaceName(),
            best.address,
            best.hops,
            best.cost);
    if (old == null || !forwardsAlike(old, route)) {
      slot.route = route;
      if (old == null) {
        local.effects().setRoute(route);
      } else {
        local.effects().moveRoute(old, route);
      }
    } else if (old.cost() != route.cost() || !old.originator().equals(route.originator())) {
      slot.route = route;
    }
  }

  /** The first hops of the routes to the destinations that one of these nodes has. */
  Set<FirstHop> firstHopsTo(Set<Vertex> nodes) {
    Set<FirstHop> hops = new HashSet<>();
    for (Slot slot : slots.values()) {
      if (slot.route != null && !Collections.disjoint(nodes, slot.originators)) {
        for (Vertex originator : slot.originators) {
          if (originator.firstHop != null && originator.address.equals(slot.route.originator())) {
            hops.add(originator.firstHop);
          }
        }
      }
    }
    return hops;
  }

  @Nullable Route route(Prefix destination) {
    Slot slot = slots.get(destination);
    return slot == null ? null : slot.route;
  }

  List<Route> snapshot() {
    return slots.values().stream().map(slot -> requireNonNull(slot.route)).toList();
  }

  private void mark(Slot slot) {
    if (!slot.dirty) {
      slot.dirty = true;
      dirty.add(slot);
    }
  }

  private static boolean forwardsAlike(Route a, Route b) {
    return a.nextHop().equals(b.nextHop())
        && a.interfaceName().equals(b.interfaceName())
        && a.hops() == b.hops();
  }

  private boolean isBetter(Vertex originator, Vertex rival, Slot slot) {
    int rank = aliases.rank(slot.destination.address(), originator.address);
    int rivalRank = aliases.rank(slot.destination.address(), rival.address);
    if (slot.destination.isHost() && rank >= 0 && rivalRank >= 0) {
      return rank < rivalRank;
    }
    int order = Double.compare(weighedCost(originator, slot.route), weighedCost(rival, slot.route));
    if (order != 0) {
      return order < 0;
    }
    return originator.hops != rival.hops
        ? originator.hops < rival.hops
        : originator.address.compareTo(rival.address) < 0;
  }

  /**
   * A change of gateway breaks every connection through its NAT, so the current one is favoured.
   */
  private double weighedCost(Vertex originator, @Nullable Route current) {
    boolean isCurrentGateway =
        current != null
            && current.destination().length() == 0
            && originator.address.equals(current.originator());
    return originator.cost * (isCurrentGateway ? local.settings().natThreshold() : 1);
  }
}
