package org.jolsrd.olsr;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Tc;

/** Turns the neighbourhood and the flooded sets into routes (RFC 3626, sections 10 and 12.6). */
final class RouteCalculator {
  private final LocalNode local;
  private final LinkSet links;
  private final AdvertisedNeighborSet advertised;
  private final LinkStateDatabase database;
  private final RoutingTable table;
  private final ShortestPaths paths;
  private List<Vertex> seeds = List.of();

  RouteCalculator(
      LocalNode local,
      LinkSet links,
      AdvertisedNeighborSet advertised,
      LinkStateDatabase database,
      RoutingTable table) {
    this.local = local;
    this.links = links;
    this.advertised = advertised;
    this.database = database;
    this.table = table;
    this.paths = new ShortestPaths(local.dialect(), database.topology.pin(local.mainAddress));
  }

  /**
   * Returns how many destinations it looked at.
   *
   * @param onlyEdges whether nothing but other nodes' edges changed since the last time
   */
  int calculate(boolean onlyEdges) {
    List<Vertex> touched = database.topology.takeTouched();
    if (onlyEdges && paths.canRepair()) {
      paths.repair(touched, this::updateRoutes);
    } else {
      plantSeeds();
      table.withdrawAll();
      paths.rebuild(database.topology.vertices(), this::updateRoutes);
    }
    return table.commit();
  }

  private void plantSeeds() {
    List<Vertex> old = seeds;
    old.forEach(vertex -> vertex.seed = null);
    seeds = new ArrayList<>();
    // First hops cost what our TC says, not what we know since: all nodes then share one graph.
    for (Tc.Entry entry : advertised.entries()) {
      Neighbor neighbor = links.neighbor(entry.address());
      Link link = neighbor == null ? null : neighbor.bestLink();
      if (neighbor == null || link == null || link.cost() >= Metric.INFINITE_COST) {
        continue;
      }
      plant(neighbor.address, new Vertex.Seed(local.metric().cost(entry.quality()), 1, link));
      // An RFC peer's TC lists only its selectors; its HELLO has the rest.
      if (local.dialect() == Dialect.RFC && neighbor.willingness != Hello.WILL_NEVER) {
        for (Address twoHop : neighbor.twoHops.keySet()) {
          plant(database.aliases.mainAddress(twoHop), new Vertex.Seed(2 * Metric.UNIT_COST, 2, link));
        }
      }
    }
    old.forEach(database.topology::unpin);
  }

  private void plant(Address address, Vertex.Seed seed) {
    Vertex vertex = database.topology.pin(address);
    seeds.add(vertex);
    if (vertex.seed == null || seed.cost() < vertex.seed.cost()) {
      vertex.seed = seed;
    }
  }

  private void updateRoutes(Vertex node) {
    update(node.host, node);
    for (Address alias : database.aliases.byOriginator.of(node.address)) {
      update(Prefix.host(alias), node);
    }
    for (Prefix network : database.networks.of(node.address)) {
      update(network, node);
    }
  }

  private void update(Prefix destination, Vertex node) {
    boolean isOurs =
        (destination.isHost() && local.owns(destination.address()))
            || local.settings.networks().contains(destination);
    if (!isOurs) {
      table.update(destination, node);
    }
  }
}
