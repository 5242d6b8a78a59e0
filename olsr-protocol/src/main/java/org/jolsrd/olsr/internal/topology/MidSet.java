package org.jolsrd.olsr.internal.topology;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Address;

/** The interface association set (RFC 3626, section 4.1), searchable both ways. */
final class MidSet {
  final AssociationSet<Address> byOriginator;

  /**
   * Of nodes that have said farewell. One that comes back may take a whole interval to repeat them.
   */
  final AssociationSet<Address> departed =
      new AssociationSet<>(Limits.ALIASES, () -> {}, (main, alias) -> {});

  private final Map<Address, Address> mainByAlias = new HashMap<>();

  MidSet(Counters counters) {
    byOriginator =
        new AssociationSet<>(
            Limits.ALIASES,
            () -> counters.add(Counter.REFUSED_ALIASES),
            (main, alias) -> mainByAlias.remove(alias, main));
  }

  /** Tells whether the alias is new. An alias that moved belongs to its latest claimant. */
  boolean add(Address main, Address alias, long expiresNanos) {
    if (alias.equals(main) || !byOriginator.put(main, alias, expiresNanos)) {
      return false;
    }
    Address previous = mainByAlias.put(alias, main);
    if (previous != null) {
      byOriginator.remove(previous, alias);
    }
    return true;
  }

  void onFarewell(Address main) {
    byOriginator
        .take(main)
        .forEach((alias, expiresNanos) -> departed.put(main, alias, expiresNanos));
  }

  /**
   * Gives a node the aliases that it left with and nobody has taken. Tells whether there were any.
   */
  boolean onReturn(Address main, Predicate<Address> isFree) {
    boolean restored = false;
    for (Map.Entry<Address, Long> alias : departed.take(main).entrySet()) {
      if (!mainByAlias.containsKey(alias.getKey()) && isFree.test(alias.getKey())) {
        restored |= add(main, alias.getKey(), alias.getValue());
      }
    }
    return restored;
  }

  Address mainAddress(Address address) {
    return mainByAlias.getOrDefault(address, address);
  }
}
