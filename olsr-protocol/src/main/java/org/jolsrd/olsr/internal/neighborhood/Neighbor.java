package org.jolsrd.olsr.internal.neighborhood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Hello;
import org.jspecify.annotations.Nullable;

/** A node that we hear, with its rows of the two-hop, MPR and selector sets (RFC 3626, 4.3). */
final class Neighbor {
  /** A two-hop tuple. The cost is that of the second hop. */
  record TwoHop(int cost, long expiresNanos) {}

  final Address address;
  final long firstHeardNanos;
  final List<Link> links = new ArrayList<>(1);

  /** By the address that the neighbour listed, which may be an alias. */
  final Map<Address, TwoHop> twoHops = new HashMap<>();

  private List<Hello.Entry> listed = List.of();
  private int willingness;
  private long selectorUntilNanos;

  Neighbor(Address address, long firstHeardNanos) {
    this.address = address;
    this.firstHeardNanos = firstHeardNanos;
  }

  /** The symmetric link of least cost, then least weight, then greatest age; null if none. */
  @Nullable Link bestLink() {
    Link best = null;
    for (Link link : links) {
      if (link.isSymmetric()
          && (best == null
              || link.cost() < best.cost()
              || (link.cost() == best.cost()
                  && link.via.settings().weight() < best.via.settings().weight()))) {
        best = link;
      }
    }
    return best;
  }

  boolean isSymmetric() {
    return bestLink() != null;
  }

  int cost() {
    Link best = bestLink();
    return best == null ? Metric.INFINITE_COST : best.cost();
  }

  int willingness() {
    return willingness;
  }

  /** Tells whether it changed. */
  boolean onWillingness(int announced) {
    boolean changed = willingness != announced;
    willingness = announced;
    return changed;
  }

  boolean isHeardFrom(Address source) {
    return links.stream().anyMatch(link -> link.remote.equals(source));
  }

  /** All that its latest HELLO lists, one-way links too; nothing if that was a great deal. */
  List<Hello.Entry> listed() {
    return listed;
  }

  void onListed(List<Hello.Entry> entries) {
    listed = entries.size() <= Limits.LISTED_LINKS ? entries : List.of();
  }

  void selectUsUntil(long untilNanos) {
    selectorUntilNanos = untilNanos;
  }

  /** Section 8.5. */
  void onSymmetryLost() {
    twoHops.clear();
    listed = List.of();
    selectorUntilNanos = 0;
  }

  boolean isSelector(long nowNanos) {
    return selectorUntilNanos > nowNanos;
  }
}
