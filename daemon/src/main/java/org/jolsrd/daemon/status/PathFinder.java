package org.jolsrd.daemon.status;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Address;

/** Traces routes through a snapshot's topology. */
final class PathFinder {
  /** Each hop left out costs one search. */
  private static final int MAX_DETOURS = 32;

  private record Step(EdgeState edge, long cost, int hops) {}

  private final RouterSnapshot router;
  private final Map<Address, List<EdgeState>> edges = new HashMap<>();

  PathFinder(RouterSnapshot router) {
    this.router = router;
    boolean rfc = router.metric() == Metric.HOP_COUNT;
    // Our own links are used as soon as we advertise them, and an RFC peer's on its word alone.
    Stream<EdgeState> usable =
        router.edges().stream()
            .filter(
                edge ->
                    edge.cost() < Metric.INFINITE_COST
                        && (rfc || edge.mutual() || edge.from().equals(router.mainAddress())));
    Stream<EdgeState> twoHops =
        router.neighbors().stream()
            .filter(neighbor -> rfc && neighbor.symmetric())
            .flatMap(
                neighbor ->
                    neighbor.twoHops().stream()
                        .map(
                            far ->
                                new EdgeState(
                                    neighbor.address(), far, 0, 0, Metric.UNIT_COST, true, 0)));
    Stream.concat(usable, twoHops)
        .forEach(edge -> edges.computeIfAbsent(edge.from(), unused -> new ArrayList<>()).add(edge));
  }

  static long cost(List<EdgeState> path) {
    return path.stream().mapToLong(EdgeState::cost).sum();
  }

  /** The cheapest path that begins as the route does. */
  List<EdgeState> pathOf(Route route) {
    Set<Address> firstHops =
        router.links().stream()
            .filter(link -> link.remote().equals(route.nextHop()))
            .map(LinkState::neighbor)
            .collect(Collectors.toSet());
    return search(
        Set.of(route.originator()),
        edge -> !edge.from().equals(router.mainAddress()) || firstHops.contains(edge.to()));
  }

  /**
   * The cheapest that lacks some hop of the best, to any node with the destination. May be empty.
   */
  List<EdgeState> nextBest(Route route, List<EdgeState> best) {
    Set<Address> targets = new HashSet<>(Set.of(route.originator()));
    router.networks().stream()
        .filter(each -> each.item().equals(route.destination()))
        .forEach(each -> targets.add(each.originator()));
    return best.stream()
        .limit(MAX_DETOURS)
        .map(
            left ->
                search(
                    targets,
                    edge -> !(edge.from().equals(left.from()) && edge.to().equals(left.to()))))
        .filter(path -> !path.isEmpty())
        .min(Comparator.comparingLong(PathFinder::cost))
        .orElse(List.of());
  }

  private List<EdgeState> search(Set<Address> targets, Predicate<EdgeState> allowed) {
    Map<Address, EdgeState> arrivals = new HashMap<>();
    PriorityQueue<Step> open =
        new PriorityQueue<>(
            Comparator.comparingLong(Step::cost)
                .thenComparingInt(Step::hops)
                .thenComparing(step -> step.edge.from()));
    open.add(
        new Step(
            new EdgeState(router.mainAddress(), router.mainAddress(), 0, 0, 0, true, 0), 0, 0));
    while (!open.isEmpty()) {
      Step step = open.remove();
      Address node = step.edge.to();
      if (arrivals.putIfAbsent(node, step.edge) != null) {
        continue;
      }
      if (targets.contains(node)) {
        List<EdgeState> path =
            new ArrayList<>(
                Stream.iterate(step.edge, edge -> requireNonNull(arrivals.get(edge.from())))
                    .limit(step.hops)
                    .toList());
        Collections.reverse(path);
        return path;
      }
      edges.getOrDefault(node, List.of()).stream()
          .filter(allowed)
          .forEach(edge -> open.add(new Step(edge, step.cost + edge.cost(), step.hops + 1)));
    }
    return List.of();
  }
}
