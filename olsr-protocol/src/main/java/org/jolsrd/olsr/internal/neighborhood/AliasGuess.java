package org.jolsrd.olsr.internal.neighborhood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jspecify.annotations.Nullable;

/**
 * Who has an address that a neighbour lists and no message has explained. olsrd learns an alias
 * from the source of a HELLO. While its link to the owner is new and dear, it sends the alias's
 * traffic through us, and we would have no route until the owner's next MID.
 */
record AliasGuess(LocalNode local, LinkSet links, LinkStateDatabase database) {
  /** The likely aliases, by their owner's main address. */
  Map<Address, List<Address>> guess(long nowNanos) {
    List<Neighbor> suspects =
        links.neighbors().stream().filter(each -> mayHaveUntoldAliases(nowNanos, each)).toList();
    if (suspects.isEmpty()
        || suspects.size() > Limits.GUESSED_OWNERS
        || local.allNodesRepair(nowNanos)) {
      return Map.of();
    }
    Map<Address, List<Address>> aliases = new HashMap<>();
    for (Neighbor witness : links.neighbors()) {
      List<Address> unknown =
          witness.listed().stream().map(Hello.Entry::address).filter(this::isUnknown).toList();
      Neighbor owner = unknown.isEmpty() ? null : soleOwner(witness, suspects);
      if (owner != null) {
        aliases.computeIfAbsent(owner.address, unused -> new ArrayList<>()).addAll(unknown);
      }
    }
    return aliases;
  }

  private boolean mayHaveUntoldAliases(long nowNanos, Neighbor neighbor) {
    return nowNanos - neighbor.firstHeardNanos < local.learningNanos()
        && hearsElsewhere(neighbor, address -> true)
        && database.aliasesOf(neighbor.address).stream().allMatch(neighbor::isHeardFrom);
  }

  /** The one that hears the witness on another interface, or else an address that may be its. */
  private @Nullable Neighbor soleOwner(Neighbor witness, List<Neighbor> suspects) {
    Predicate<Address> isWitness = address -> database.mainAddress(address).equals(witness.address);
    for (Predicate<Address> sign : List.<Predicate<Address>>of(isWitness, this::isUnknown)) {
      List<Neighbor> owners =
          suspects.stream().filter(each -> each != witness && hearsElsewhere(each, sign)).toList();
      if (!owners.isEmpty()) {
        return owners.size() == 1 ? owners.get(0) : null;
      }
    }
    return null;
  }

  private static boolean hearsElsewhere(Neighbor neighbor, Predicate<Address> whom) {
    return neighbor.listed().stream()
        .anyMatch(entry -> entry.linkType() == LinkType.UNSPEC && whom.test(entry.address()));
  }

  private boolean isUnknown(Address address) {
    return local.isForeign(address) && links.neighbor(address) == null && !database.knows(address);
  }
}
