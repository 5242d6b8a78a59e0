package org.jolsrd.olsr.internal.topology;

import java.util.HashMap;
import java.util.Map;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Address;

/** The interface association set (RFC 3626, section 4.1), searchable both ways. */
final class MidSet {
  final AssociationSet<Address> byOriginator;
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

  Address mainAddress(Address address) {
    return mainByAlias.getOrDefault(address, address);
  }
}
