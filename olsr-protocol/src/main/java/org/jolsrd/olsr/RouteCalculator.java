package org.jolsrd.olsr;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Tc;

/** Turns the neighbourhood and the flooded sets into routes (RFC 3626, sections 10 and 12.6). */
final class RouteCalculator {
  private final LocalNode local;
  private final LinkSet links;
  private final Advertisement advertisement;
  private final FloodedSets sets;
  private final RoutingTable table;
  private final ShortestPaths paths;

  RouteCalculator(
      LocalNode local,
      LinkSet links,
      Advertisement advertisement,
      FloodedSets sets,
      RoutingTable table) {
    this.local = local;
    this.links = links;
    this.advertisement = advertisement;
    this.sets = sets;
    this.table = table;
    this.paths = new ShortestPaths(local.dialect());
  }

  void calculate() {
    paths.begin(sets.topology.vertex(local.mainAddress));
    Map<Address, Vertex> unlisted = new HashMap<>();
    Function<Address, Vertex> vertexOf =
        address -> {
          Vertex vertex = sets.topology.vertex(address);
          return vertex != null ? vertex : unlisted.computeIfAbsent(address, Vertex::new);
        };
    // First hops cost what our TC says, not what we know since: all nodes then share one graph.
    for (Tc.Entry entry : advertisement.entries()) {
      Neighbor neighbor = links.neighbor(entry.address());
      Link link = neighbor == null ? null : neighbor.bestLink();
      if (neighbor == null || link == null || link.cost() >= Metric.INFINITE_COST) {
        continue;
      }
      paths.relax(vertexOf.apply(neighbor.address), local.metric().cost(entry.quality()), 1, link);
      // An RFC peer's TC lists only its selectors; its HELLO has the rest.
      if (local.dialect() == Dialect.RFC && neighbor.willingness != Hello.WILL_NEVER) {
        for (Address twoHop : neighbor.twoHops.keySet()) {
          paths.relax(
              vertexOf.apply(sets.aliases.mainAddress(twoHop)), 2L * Metric.UNIT_COST, 2, link);
        }
      }
    }
    paths.finish(this::offerRoutes);
    table.commit();
  }

  private void offerRoutes(Vertex node) {
    offer(node.host, node);
    for (Address alias : sets.aliases.byOriginator.of(node.address)) {
      offer(Prefix.host(alias), node);
    }
    for (Prefix network : sets.networks.of(node.address)) {
      offer(network, node);
    }
  }

  private void offer(Prefix destination, Vertex node) {
    boolean isOurs =
        (destination.isHost() && local.owns(destination.address()))
            || local.settings.networks().contains(destination);
    if (!isOurs) {
      table.offer(destination, node);
    }
  }
}
