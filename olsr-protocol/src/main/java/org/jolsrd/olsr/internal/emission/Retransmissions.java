package org.jolsrd.olsr.internal.emission;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Tc;

/**
 * Repeats news until each neighbour has had several chances at it. A copy counts for a neighbour
 * only if that one has just been heard, so a fade uses up none.
 */
final class Retransmissions {
  private static final int COPIES = 3;

  private final Map<Address, Integer> sent = new HashMap<>();

  /** There is news for everyone. */
  void restart() {
    sent.clear();
  }

  /** A neighbour may have missed or forgotten the news. */
  void restart(Address neighbor) {
    sent.remove(neighbor);
  }

  /** Whether to send a copy now, given the neighbours that were heard since the last call. */
  boolean take(List<Address> heard, Collection<Tc.Entry> all) {
    if (sent.size() > Limits.LINKS) {
      sent.keySet().retainAll(all.stream().map(Tc.Entry::address).collect(Collectors.toSet()));
    }
    boolean owed = false;
    for (Address neighbor : heard) {
      if (sent.getOrDefault(neighbor, 0) < COPIES) {
        sent.merge(neighbor, 1, Integer::sum);
        owed = true;
      }
    }
    return owed;
  }
}
