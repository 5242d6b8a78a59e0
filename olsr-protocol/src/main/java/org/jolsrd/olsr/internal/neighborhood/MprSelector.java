package org.jolsrd.olsr.internal.neighborhood;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jspecify.annotations.Nullable;

/** Chooses the neighbours that relay our floods (RFC 3626, section 8.3). */
final class MprSelector {
  private final LocalNode local;
  private final LinkSet links;
  private final LinkStateDatabase database;
  private Set<Neighbor> selected = Set.of();

  MprSelector(LocalNode local, LinkSet links, LinkStateDatabase database) {
    this.local = local;
    this.links = links;
    this.database = database;
  }

  boolean isMpr(Neighbor neighbor) {
    return selected.contains(neighbor);
  }

  /**
   * Chooses anew. A new one must be told before it relays, so HELLOs are then owed.
   *
   * @param byLoss whether repair mends the rare flood that so few relays lose
   */
  void select(boolean byLoss) {
    Set<Neighbor> mprs = new LinkedHashSet<>();
    Map<Address, List<Relay>> relays = new HashMap<>();
    for (Neighbor neighbor : links.neighbors()) {
      if (neighbor.isSymmetric() && neighbor.willingness() != Hello.WILL_NEVER) {
        if (neighbor.willingness() >= Hello.WILL_ALWAYS) {
          mprs.add(neighbor);
        }
        Map<Address, Integer> costs = new HashMap<>();
        neighbor.twoHops.forEach(
            (address, twoHop) ->
                costs.merge(database.mainAddress(address), twoHop.cost(), Math::min));
        int firstCost = neighbor.cost();
        costs.forEach(
            (node, cost) ->
                relays
                    .computeIfAbsent(node, unused -> new ArrayList<>())
                    .add(new Relay(neighbor, firstCost, cost)));
      }
    }
    if (byLoss) {
      LossAwareMprs.add(relays, links, selected, mprs);
    } else if (local.dialect() == Dialect.LQ) {
      relays.forEach((node, ways) -> addCheapest(node, ways, mprs));
    } else {
      relays.keySet().removeIf(this::isSymmetricNeighbor);
      addCover(relays.values(), mprs);
    }
    if (!selected.containsAll(mprs)) {
      local.oweHellos();
    }
    selected = mprs;
  }

  private boolean isSymmetricNeighbor(Address node) {
    Neighbor neighbor = links.neighbor(node);
    return neighbor != null && neighbor.isSymmetric();
  }

  /** olsrd's choice: for each node, the cheapest relays that beat the direct link. */
  private void addCheapest(Address node, List<Relay> ways, Set<Neighbor> mprs) {
    Neighbor direct = links.neighbor(node);
    int directCost = direct == null ? Metric.INFINITE_COST : direct.cost();
    ways.sort(Comparator.comparingInt(Relay::cost));
    for (Relay relay : ways.subList(0, Math.min(ways.size(), local.settings().mprCoverage()))) {
      if (relay.cost() < directCost) {
        mprs.add(relay.neighbor());
      }
    }
    // Even a link too poor for routes may be the only one that floods can take.
    if (!isSymmetricNeighbor(node)) {
      mprs.add(ways.get(0).neighbor());
    }
  }

  /** The greedy cover of sections 8.3.1 and 16.2, then pruned. */
  private void addCover(Collection<List<Relay>> twoHops, Set<Neighbor> mprs) {
    Map<Neighbor, List<Need>> reach = new LinkedHashMap<>();
    links.neighbors().forEach(neighbor -> reach.put(neighbor, new ArrayList<>()));
    for (List<Relay> ways : twoHops) {
      Need need = new Need(Math.min(ways.size(), local.settings().mprCoverage()));
      for (Relay relay : ways) {
        requireNonNull(reach.get(relay.neighbor())).add(need);
        if (ways.size() <= local.settings().mprCoverage()) {
          mprs.add(relay.neighbor());
        }
      }
    }
    mprs.forEach(mpr -> Need.change(reach.get(mpr), -1));
    Comparator<Map.Entry<Neighbor, List<Need>>> merit =
        Comparator.<Map.Entry<Neighbor, List<Need>>>comparingInt(
                entry -> entry.getKey().willingness())
            .thenComparingLong(entry -> Need.unmet(entry.getValue()))
            .thenComparingInt(entry -> entry.getValue().size());
    while (true) {
      Optional<Map.Entry<Neighbor, List<Need>>> best =
          reach.entrySet().stream()
              .filter(entry -> !mprs.contains(entry.getKey()) && Need.unmet(entry.getValue()) > 0)
              .max(merit);
      if (best.isEmpty()) {
        break;
      }
      mprs.add(best.get().getKey());
      Need.change(best.get().getValue(), -1);
    }
    for (Neighbor mpr :
        mprs.stream().sorted(Comparator.comparingInt(each -> each.willingness())).toList()) {
      List<Need> needs = requireNonNull(reach.get(mpr));
      if (mpr.willingness() < Hello.WILL_ALWAYS
          && needs.stream().allMatch(need -> need.relays < 0)) {
        mprs.remove(mpr);
        Need.change(needs, 1);
      }
    }
  }

  /** How many more relays a two-hop node wants; negative if it has some to spare. */
  private static final class Need {
    int relays;

    Need(int relays) {
      this.relays = relays;
    }

    static void change(@Nullable List<Need> needs, int by) {
      requireNonNull(needs).forEach(need -> need.relays += by);
    }

    static long unmet(List<Need> needs) {
      return needs.stream().filter(need -> need.relays > 0).count();
    }
  }
}
