package org.jolsrd.olsr.internal.topology;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Address;

/**
 * The interface association set (RFC 3626, section 4.1). An alias that several nodes claim has
 * moved, and belongs to the one that said so last of those that can be reached.
 */
final class MidSet {
  private record Claim(Address main, long bornNanos) {}

  final AssociationSet<Address> claimed;

  /** By alias, the youngest first. */
  private final Map<Address, List<Claim>> claims = new HashMap<>();

  private final LocalNode local;
  private final Predicate<Address> isReached;

  MidSet(LocalNode local, Predicate<Address> isReached) {
    this.isReached = isReached;
    this.local = local;
    claimed =
        new AssociationSet<>(
            Limits.ALIASES, () -> local.count(Counter.REFUSED_ALIASES), this::disclaim);
  }

  /** Tells whether that may move the route to it. */
  boolean claim(Address main, Address alias, long bornNanos, long expiresNanos) {
    if (alias.equals(main) || !local.isForeign(alias)) {
      return false;
    }
    boolean isNew = claimed.put(main, alias, expiresNanos);
    if (!claimed.of(main).containsKey(alias)) {
      return false;
    }
    int oldRank = rank(alias, main);
    List<Claim> rivals = claims.computeIfAbsent(alias, unused -> new ArrayList<>(1));
    rivals.removeIf(claim -> claim.main.equals(main));
    rivals.add(0, new Claim(main, bornNanos));
    rivals.sort((a, b) -> Long.compare(b.bornNanos, a.bornNanos));
    if (rivals.size() > Limits.ORIGINATORS_PER_DESTINATION) {
      claimed.remove(rivals.get(rivals.size() - 1).main, alias);
    }
    return isNew || rank(alias, main) != oldRank;
  }

  private void disclaim(Address main, Address alias) {
    claims.computeIfPresent(
        alias,
        (unused, rivals) ->
            rivals.removeIf(claim -> claim.main.equals(main)) && rivals.isEmpty() ? null : rivals);
  }

  /** How many younger claims there are than a node's; -1 if it has none. */
  int rank(Address alias, Address main) {
    return Iterables.indexOf(
        claims.getOrDefault(alias, List.of()), claim -> claim.main.equals(main));
  }

  Address mainAddress(Address address) {
    List<Claim> rivals = claims.get(address);
    return rivals == null
        ? address
        : Iterables.tryFind(rivals, claim -> isReached.test(claim.main)).or(rivals.get(0)).main;
  }

  List<Announced<Address>> snapshot() {
    return claimed.snapshot().stream()
        .filter(each -> mainAddress(each.item()).equals(each.originator()))
        .toList();
  }
}
