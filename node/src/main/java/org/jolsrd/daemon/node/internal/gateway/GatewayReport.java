package org.jolsrd.daemon.node.internal.gateway;

import java.util.List;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * The choice at one moment, for people.
 *
 * @param reason why that gateway is in use, or why none is
 * @param candidates cheapest first
 */
public record GatewayReport(@Nullable Address inUse, String reason, List<Candidate> candidates) {
  /** Where a gateway stands. */
  public enum State {
    IN_USE,
    USABLE,
    UNUSABLE,
    /** It could be used, but its tunnel did not work when last tried. */
    FAILED
  }

  /** A gateway; its cost is that of {@link GatewayRules#cost}. */
  public record Candidate(Offer offer, double cost, State state, String note) {}
}
