package org.jolsrd.olsr;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Keeps the best route offered for each destination, and reports what a calculation changed. */
final class RoutingTable {
  private static final class Slot {
    @Nullable Route current;
    @Nullable Route best;
  }

  private final Map<Prefix, Slot> slots = new LinkedHashMap<>();
  private final double natThreshold;
  private final Effects effects;

  RoutingTable(double natThreshold, Effects effects) {
    this.natThreshold = natThreshold;
    this.effects = effects;
  }

  /** Offers the path to {@code originator} as a route to something that it has. */
  void offer(Prefix destination, Vertex originator) {
    Slot slot = slots.computeIfAbsent(destination, unused -> new Slot());
    Link firstHop = requireNonNull(originator.firstHop);
    Route route =
        new Route(
            destination,
            firstHop.remote,
            firstHop.port.mesh.name(),
            originator.address,
            originator.hops,
            originator.cost);
    if (slot.best == null || isBetter(route, slot.best, slot.current)) {
      slot.best = route;
    }
  }

  /** Makes the offers since the last commit the table. */
  void commit() {
    for (Iterator<Map.Entry<Prefix, Slot>> each = slots.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Prefix, Slot> entry = each.next();
      Slot slot = entry.getValue();
      Route best = slot.best;
      Route old = slot.current;
      slot.best = null;
      if (best == null) {
        effects.removeRoute(entry.getKey());
        each.remove();
      } else if (old == null || !forwardsAlike(old, best)) {
        slot.current = best;
        effects.setRoute(best);
      } else if (old.cost() != best.cost() || !old.originator().equals(best.originator())) {
        slot.current = best;
      }
    }
  }

  List<Route> snapshot() {
    return slots.values().stream().map(slot -> requireNonNull(slot.current)).toList();
  }

  private static boolean forwardsAlike(Route a, Route b) {
    return a.nextHop().equals(b.nextHop())
        && a.interfaceName().equals(b.interfaceName())
        && a.hops() == b.hops();
  }

  private boolean isBetter(Route route, Route rival, @Nullable Route current) {
    int order = Double.compare(weighedCost(route, current), weighedCost(rival, current));
    if (order != 0) {
      return order < 0;
    }
    return route.hops() != rival.hops()
        ? route.hops() < rival.hops()
        : route.originator().compareTo(rival.originator()) < 0;
  }

  /**
   * A change of gateway breaks every connection through its NAT, so the current one is favoured.
   */
  private double weighedCost(Route route, @Nullable Route current) {
    boolean isCurrentGateway =
        current != null
            && route.destination().length() == 0
            && route.originator().equals(current.originator());
    return route.cost() * (isCurrentGateway ? natThreshold : 1);
  }
}
