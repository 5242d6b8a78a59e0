package org.jolsrd.daemon.kernel.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jolsrd.olsr.net.Prefix;

/**
 * Bounds what kernel routes add to the mesh, whatever a routing peer feeds the host. No I/O, no
 * clock.
 */
public final class AnnouncedRoutes {
  public static final int MAX_NETWORKS = 1024;

  /** With those lately withdrawn, since the router repeats a withdrawal until it has run out. */
  static final int MAX_WITH_WITHDRAWN = 2 * MAX_NETWORKS;

  private final Map<Prefix, Long> withdrawnUntilNanos = new HashMap<>();
  private Set<Prefix> networks = Set.of();

  /** Immutable. */
  Set<Prefix> networks() {
    return networks;
  }

  /** Those that are announced stay, and newcomers get what room is left. */
  void update(long nowNanos, Set<Prefix> wanted, long validityNanos) {
    withdrawnUntilNanos.values().removeIf(untilNanos -> untilNanos <= nowNanos);
    Set<Prefix> next = new TreeSet<>();
    for (Prefix network : networks) {
      if (wanted.contains(network)) {
        next.add(network);
      } else {
        withdrawnUntilNanos.put(network, nowNanos + validityNanos);
      }
    }
    for (Prefix network : new TreeSet<>(wanted)) {
      if (next.size() < MAX_NETWORKS
          && (withdrawnUntilNanos.remove(network) != null
              || next.size() + withdrawnUntilNanos.size() < MAX_WITH_WITHDRAWN)) {
        next.add(network);
      }
    }
    networks = Set.copyOf(next);
  }
}
