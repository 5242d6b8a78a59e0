package org.jolsrd.daemon.kernel;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;

/**
 * The routes of an OLSR daemon that was killed and left no journal, such as olsrd. They would hide
 * ours for good, so they may be overwritten. What gives them away is the host route that such a
 * daemon keeps to each gateway, through that gateway itself.
 */
final class Leftovers {
  static final Leftovers NONE = among(List.of());

  private record Hop(Address gateway, int interfaceIndex) {}

  private record Place(Prefix destination, int table, int metric) {
    static Place of(KernelRoute route) {
      return new Place(route.destination(), route.table(), route.metric());
    }
  }

  private final Set<Place> places = new HashSet<>();

  private Leftovers() {}

  /** Picks them out of the routes that have the daemon's protocol and one of its interfaces. */
  static Leftovers among(List<KernelRoute> candidates) {
    Set<Hop> neighbors =
        candidates.stream()
            .filter(Leftovers::isToNeighbor)
            .map(Leftovers::hop)
            .collect(Collectors.toSet());
    Leftovers found = new Leftovers();
    candidates.stream()
        .filter(route -> neighbors.contains(hop(route)))
        .forEach(route -> found.places.add(Place.of(route)));
    return found;
  }

  boolean occupies(KernelRoute route) {
    return !places.isEmpty() && places.contains(Place.of(route));
  }

  /** The slot of this route has changed hands. */
  void vacate(KernelRoute route) {
    if (!places.isEmpty()) {
      places.remove(Place.of(route));
    }
  }

  private static boolean isToNeighbor(KernelRoute route) {
    Address address = route.destination().address();
    return route.destination().isHost()
        && (address.family() == Family.IPV6
            ? route.gateway() == null
            : address.equals(route.gateway()));
  }

  private static Hop hop(KernelRoute route) {
    return new Hop(
        Objects.requireNonNullElse(route.gateway(), route.destination().address()),
        route.interfaceIndex());
  }
}
