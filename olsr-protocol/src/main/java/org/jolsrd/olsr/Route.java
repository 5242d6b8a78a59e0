package org.jolsrd.olsr;

import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/**
 * The best way to a destination.
 *
 * @param originator the node that has or announces the destination
 * @param cost the sum of the links' costs, in {@link Metric#UNIT_COST}
 */
public record Route(
    Prefix destination,
    Address nextHop,
    String interfaceName,
    Address originator,
    int hops,
    long cost) {
  /** Whether the destination is the next hop itself. */
  public boolean isDirect() {
    return destination.isHost() && destination.address().equals(nextHop);
  }
}
