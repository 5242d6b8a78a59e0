package org.jolsrd.lab.sim.world;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Who has which destination and which links work, once the events are over. */
final class Truth {
  static final long UNREACHABLE = Long.MAX_VALUE / 4;

  /** Of the running hosts. */
  final Map<Prefix, List<Host>> owners = new TreeMap<>();

  private final World world;
  private final List<Wire> working = new ArrayList<>();
  private final Map<Address, Host> byMainAddress = new HashMap<>();
  private final long[][] hops;

  Truth(World world) {
    this.world = world;
    for (int i = 0; i < world.wires.size(); i++) {
      Wire wire = world.wires.get(i);
      if (wire.from.isRunning()
          && wire.to.isRunning()
          && world.carries(wire)
          && world.carries(world.wires.get(i ^ 1))) {
        working.add(wire);
      }
    }
    for (Host host : world.hosts) {
      if (host.isRunning()) {
        byMainAddress.put(host.mainAddress(), host);
        host.addresses.values().forEach(address -> add(Prefix.host(address), host));
        host.networks.forEach(network -> add(network, host));
      }
    }
    long[][] unit = noLinks();
    working.forEach(wire -> unit[wire.from.index][wire.to.index] = 1);
    hops = shortest(unit);
  }

  private void add(Prefix destination, Host owner) {
    owners.computeIfAbsent(destination, unused -> new ArrayList<>()).add(owner);
  }

  boolean connects(Host from, Host to) {
    return hops[from.index][to.index] < UNREACHABLE;
  }

  /** The most hops between two hosts that are connected. */
  long diameter() {
    return Arrays.stream(hops)
        .flatMapToLong(Arrays::stream)
        .filter(each -> each < UNREACHABLE)
        .max()
        .orElse(0);
  }

  /** The running host with this main address. */
  @Nullable Host named(Address mainAddress) {
    return byMainAddress.get(mainAddress);
  }

  /** Whether a host needs a route to a destination. */
  boolean wants(Host host, Prefix destination) {
    List<Host> having = owners.getOrDefault(destination, List.of());
    return !having.contains(host) && having.stream().anyMatch(owner -> connects(host, owner));
  }

  /** Who gets a packet that is sent by a route; null if no working link leads there. */
  @Nullable Host nextHop(Host from, Route route) {
    for (Wire wire : working) {
      if (wire.from == from
          && wire.fromInterface.equals(route.interfaceName())
          && route.nextHop().equals(wire.to.addresses.get(wire.toInterface))) {
        return wire.to;
      }
    }
    return null;
  }

  /** The cost that each host gives its working links, which only it can measure. */
  long[][] linkCosts(Map<Host, RouterSnapshot> tables) {
    long[][] costs = noLinks();
    for (Wire wire : working) {
      for (RouterSnapshot.EdgeState edge : tables.get(wire.from).edges()) {
        if (edge.from().equals(wire.from.mainAddress())
            && edge.to().equals(wire.to.mainAddress())
            && edge.cost() < Metric.INFINITE_COST) {
          costs[wire.from.index][wire.to.index] = edge.cost();
        }
      }
    }
    // As in olsrd, a link counts only if both ends list it.
    for (Wire wire : working) {
      if (costs[wire.to.index][wire.from.index] == UNREACHABLE) {
        costs[wire.from.index][wire.to.index] = UNREACHABLE;
      }
    }
    return costs;
  }

  /** As if every working link were perfect. */
  long hops(Host from, Host to) {
    return hops[from.index][to.index];
  }

  private long[][] noLinks() {
    long[][] costs = new long[world.hosts.size()][world.hosts.size()];
    for (int i = 0; i < costs.length; i++) {
      Arrays.fill(costs[i], UNREACHABLE);
      costs[i][i] = 0;
    }
    return costs;
  }

  /** Floyd and Warshall's, which shares nothing with the daemon's calculation. */
  static long[][] shortest(long[][] links) {
    long[][] costs = Arrays.stream(links).map(long[]::clone).toArray(long[][]::new);
    for (int via = 0; via < costs.length; via++) {
      for (long[] from : costs) {
        for (int to = 0; to < costs.length; to++) {
          from[to] = Math.min(from[to], from[via] + costs[via][to]);
        }
      }
    }
    return costs;
  }
}
