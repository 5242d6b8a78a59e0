package org.jolsrd.lab.sim.world;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongBiFunction;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Prefix;

/** Follows the routes of all hosts over the links that work, and tells what is wrong with them. */
final class Routes {
  private final Set<Prefix> excused;
  private final Truth truth;
  private final List<Host> running;

  Routes(World world, Truth truth, Set<Prefix> excused) {
    this.excused = excused;
    this.truth = truth;
    running = world.hosts.stream().filter(Host::isRunning).toList();
  }

  /** By the costs that the links' own nodes give them now. */
  Optional<String> faultByCosts(double tolerance) {
    Map<Host, RouterSnapshot> tables = new HashMap<>();
    running.forEach(host -> tables.put(host, host.snapshot()));
    long[][] links = truth.linkCosts(tables);
    long[][] paths = Truth.shortest(links);
    return fault(
            (from, to) -> links[from.index][to.index],
            (from, to) -> paths[from.index][to.index],
            tolerance)
        .or(() -> leftover(tables));
  }

  /** By hops, which is right once all clean links have been rated as such. */
  Optional<String> faultByHops(double tolerance) {
    return fault(truth::hops, truth::hops, tolerance);
  }

  private Optional<String> fault(
      ToLongBiFunction<Host, Host> link, ToLongBiFunction<Host, Host> path, double tolerance) {
    for (Map.Entry<Prefix, List<Host>> destination : truth.owners.entrySet()) {
      Prefix prefix = destination.getKey();
      List<Host> owners = destination.getValue();
      // An alias has one owner, whose claim beats an old one at once.
      boolean isExcused = excused.contains(prefix) && owners.get(0).networks.contains(prefix);
      for (Host from : running) {
        if (!truth.wants(from, prefix) || isExcused) {
          continue;
        }
        String route = "node " + from.index + "'s way to " + prefix;
        long cost = 0;
        Host at = from;
        for (int hop = 0; !owners.contains(at); hop++) {
          Route next = at.routes.get(prefix);
          Host to = next == null ? null : truth.nextHop(at, next);
          if (to == null || hop > running.size()) {
            return Optional.of(
                route + (to != null ? " loops at " : " ends at ") + at.index + ", by " + next);
          }
          cost = Math.min(Truth.UNREACHABLE, cost + link.applyAsLong(at, to));
          at = to;
        }
        long least =
            owners.stream().mapToLong(owner -> path.applyAsLong(from, owner)).min().orElseThrow();
        if (cost > least * tolerance) {
          return Optional.of(route + " costs " + cost + ", and not " + least);
        }
      }
    }
    return Optional.empty();
  }

  /** A route to a node that can be reached, for something that it does not have. */
  private Optional<String> leftover(Map<Host, RouterSnapshot> tables) {
    for (Host host : running) {
      for (Route route : tables.get(host).routes()) {
        Host named = truth.named(route.originator());
        if (named != null
            && truth.connects(host, named)
            && !truth.owners.getOrDefault(route.destination(), List.of()).contains(named)
            && !excused.contains(route.destination())) {
          return Optional.of("node " + host.index + " still has " + route);
        }
      }
    }
    return Optional.empty();
  }
}
