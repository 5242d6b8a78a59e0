package org.jolsrd.olsr.internal.topology;

import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/**
 * What a SmartGateway client chooses from. Unlike a snapshot, it costs the same in any size of
 * mesh.
 *
 * @param plainRoute the hop-by-hop default route
 */
public record GatewayView(int nodeCount, List<Offer> offers, @Nullable Route plainRoute) {
  public static final GatewayView EMPTY = new GatewayView(0, List.of(), null);

  /**
   * A node that announces a default route.
   *
   * @param uplink null if the node has not described one since this daemon started
   * @param route to the node's main address
   */
  public record Offer(Address node, @Nullable Gateway uplink, @Nullable Route route) {}

  /**
   * Lists the described uplinks, and {@code inUse} for as long as it announces {@code internet}.
   */
  public static GatewayView of(
      LinkStateDatabase database,
      RouteCalculator calculator,
      Prefix internet,
      @Nullable Address inUse) {
    List<Offer> offers = new ArrayList<>();
    for (RouterSnapshot.Announced<Gateway> each : database.gateways()) {
      Address node = each.originator();
      offers.add(new Offer(node, each.item(), calculator.route(Prefix.host(node))));
    }
    if (inUse != null
        && database.networks.announced.of(inUse).containsKey(internet)
        && offers.stream().noneMatch(offer -> offer.node.equals(inUse))) {
      offers.add(new Offer(inUse, null, calculator.route(Prefix.host(inUse))));
    }
    offers.removeIf(
        offer ->
            calculator.isRefused(offer.node, internet)
                || calculator.isRefused(offer.node, Prefix.all(internet.address().family())));
    return new GatewayView(database.topology.vertices().size(), offers, calculator.route(internet));
  }
}
