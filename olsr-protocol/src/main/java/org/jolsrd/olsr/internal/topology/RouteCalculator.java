package org.jolsrd.olsr.internal.topology;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Turns the neighbourhood and the flooded sets into routes (RFC 3626, sections 10 and 12.6). */
public final class RouteCalculator {
  private final LocalNode local;
  private final Supplier<List<FirstHop>> firstHops;
  private final LinkStateDatabase database;
  private final RoutingTable table;
  private final ShortestPaths paths;
  private List<Vertex> seeds = List.of();
  private Map<Address, List<Address>> guessedAliases = Map.of();
  private BiPredicate<Address, Prefix> refused = (originator, network) -> false;

  /** Those of the settings, which may be a thousand, as of the last full calculation. */
  private Set<Prefix> ownNetworks = Set.of();

  public RouteCalculator(
      LocalNode local, LinkStateDatabase database, Supplier<List<FirstHop>> firstHops) {
    this.local = local;
    this.firstHops = firstHops;
    this.database = database;
    this.table = new RoutingTable(local, database.aliases);
    this.paths = new ShortestPaths(local.dialect(), database.topology.pin(local.mainAddress()));
  }

  /**
   * Returns how many destinations it looked at.
   *
   * @param onlyEdges whether nothing but other nodes' edges changed since the last time
   */
  public int calculate(long nowNanos, boolean onlyEdges) {
    List<Vertex> touched = database.topology.takeTouched();
    if (onlyEdges && paths.canRepair()) {
      paths.repair(touched, this::updateRoutes);
    } else {
      ownNetworks = Set.copyOf(local.settings().networks());
      plantSeeds();
      table.withdrawAll();
      paths.rebuild(database.topology.vertices(), this::updateRoutes);
    }
    return table.commit(nowNanos);
  }

  /**
   * Routes addresses as their likely owners' aliases. If that is news, a full calculation must
   * follow.
   */
  public boolean presume(Map<Address, List<Address>> aliasesByMain) {
    boolean isNews = !aliasesByMain.equals(guessedAliases);
    guessedAliases = aliasesByMain;
    return isNews;
  }

  public boolean hasGuesses() {
    return !guessedAliases.isEmpty();
  }

  /** A full calculation must follow. */
  public void refuse(BiPredicate<Address, Prefix> originatorAndNetwork) {
    refused = originatorAndNetwork;
  }

  boolean isRefused(Address originator, Prefix network) {
    return refused.test(originator, network);
  }

  public List<Route> routes() {
    return table.snapshot();
  }

  @Nullable Route route(Prefix destination) {
    return table.route(destination);
  }

  /** Of some silent neighbours, those that carry, as a last resort, a route with another way. */
  public Set<Address> hidingDetours(Set<Address> silent) {
    Set<Vertex> otherwise =
        paths.reachable(
            Iterables.filter(seeds, seed -> !silent.contains(seed.address)),
            vertex -> !silent.contains(vertex.address));
    return table.firstHopsTo(otherwise).stream()
        .filter(hop -> silent.contains(hop.node()) && hop.cost() >= local.costs().lastResortCost())
        .map(FirstHop::node)
        .collect(Collectors.toSet());
  }

  private void plantSeeds() {
    List<Vertex> old = seeds;
    old.forEach(vertex -> vertex.seed = null);
    seeds = new ArrayList<>();
    firstHops.get().forEach(this::plant);
    old.forEach(database.topology::unpin);
  }

  private void plant(FirstHop seed) {
    Vertex vertex = database.topology.pin(seed.node());
    seeds.add(vertex);
    if (vertex.seed == null || seed.cost() < vertex.seed.cost()) {
      vertex.seed = seed;
    }
  }

  private void updateRoutes(Vertex node) {
    update(node.host, node);
    for (Address alias : database.aliases.claimed.of(node.address).keySet()) {
      update(Prefix.host(alias), node);
    }
    for (Address alias : guessedAliases.getOrDefault(node.address, List.of())) {
      update(Prefix.host(alias), node);
    }
    for (Prefix network : database.networks.announced.of(node.address).keySet()) {
      if (!isRefused(node.address, network)) {
        update(network, node);
      }
    }
  }

  private void update(Prefix destination, Vertex node) {
    boolean isOurs =
        (destination.isHost() && local.owns(destination.address()))
            || ownNetworks.contains(destination);
    if (!isOurs) {
      table.update(destination, node);
    }
  }
}
