package org.jolsrd.daemon.node.internal.multicast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** Chooses the neighbours that need a packet from us, by olsrd's rules. Immutable. */
final class FanOut {
  private final Map<Address, Adjacency> byAddress = new HashMap<>();

  /** By interface, the neighbours whose best link is there, the cheapest first. */
  private final Map<String, List<Adjacency>> byInterface = new TreeMap<>();

  FanOut(List<Adjacency> neighbors) {
    for (Adjacency neighbor : neighbors) {
      byAddress.putIfAbsent(neighbor.mainAddress(), neighbor);
      neighbor.addresses().forEach(address -> byAddress.put(address, neighbor));
    }
    neighbors.stream()
        .filter(neighbor -> neighbor.cost() < Metric.INFINITE_COST)
        .sorted(Comparator.comparingInt(Adjacency::cost))
        .forEach(
            neighbor ->
                byInterface
                    .computeIfAbsent(neighbor.interfaceName(), unused -> new ArrayList<>())
                    .add(neighbor));
  }

  @Nullable Adjacency neighbor(@Nullable Address address) {
    return byAddress.get(address);
  }

  Set<String> interfaces() {
    return byInterface.keySet();
  }

  /**
   * The cheapest first. Left out are those that have had the packet, and those that the forwarder
   * reaches more cheaply than through us.
   *
   * @param addressee whom the forwarder sent it to, if we only overheard it
   */
  List<Address> targets(
      String interfaceName,
      Address source,
      @Nullable Adjacency forwarder,
      @Nullable Address addressee) {
    Adjacency origin = neighbor(source);
    Adjacency reached = neighbor(addressee);
    List<Address> targets = new ArrayList<>();
    for (Adjacency neighbor : byInterface.getOrDefault(interfaceName, List.of())) {
      if (!isSame(neighbor, origin)
          && !isSame(neighbor, reached)
          && !isServedBy(neighbor, forwarder)) {
        targets.add(neighbor.remote());
      }
    }
    return targets;
  }

  private static boolean isServedBy(Adjacency neighbor, @Nullable Adjacency forwarder) {
    if (forwarder == null) {
      return false;
    }
    Integer direct = forwarder.onwardCosts().get(neighbor.mainAddress());
    return isSame(neighbor, forwarder)
        || (direct != null
            && direct < Math.min(Metric.INFINITE_COST, forwarder.cost() + neighbor.cost()));
  }

  private static boolean isSame(Adjacency neighbor, @Nullable Adjacency other) {
    return other != null && neighbor.mainAddress().equals(other.mainAddress());
  }
}
