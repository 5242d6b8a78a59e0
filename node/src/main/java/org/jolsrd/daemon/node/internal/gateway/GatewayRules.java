package org.jolsrd.daemon.node.internal.gateway;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.Comparator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** Which gateways may be used and what each costs, by olsrd's rules. */
public record GatewayRules(Config config) {
  /** The highest speed that the wire can carry, which stands for "unlimited". */
  private static final int MAX_KBPS = 320_000_000;

  /** olsrd leaves the path cost to an unlimited uplink unscaled, among costs scaled by this. */
  private static final double UNLIMITED_DIVISOR = 1 << 23;

  /** Why a gateway cannot be used; null if it can. */
  public @Nullable String obstacle(Offer offer) {
    Gateway uplink = offer.uplink();
    if (offer.route() == null) {
      return "there is no route to it";
    } else if (uplink == null) {
      return null;
    } else if (!(config.family() == Family.IPV4 ? uplink.ipv4() : uplink.ipv6())) {
      return "it offers no " + config.family() + " uplink";
    } else if (config.family() == Family.IPV4
        && uplink.nat()
        && !config.get(Global.SGW_ALLOW_NAT)) {
      return "it uses NAT, and SmartGatewayAllowNAT is no";
    }
    return uplink.upKbps() == 0 || uplink.downKbps() == 0 ? "it names no speed" : null;
  }

  /** In the units that olsrd prints; infinite without a route or a speed. */
  public double cost(Offer offer) {
    Gateway uplink = offer.uplink();
    Route route = offer.route();
    if (route == null || uplink == null || uplink.upKbps() == 0 || uplink.downKbps() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    int divider = config.get(Global.SGW_DIVIDER_ETX);
    if (divider == 0) {
      return (double) route.cost();
    }
    if (Math.min(uplink.upKbps(), uplink.downKbps()) >= MAX_KBPS
        && route.cost() < config.get(Global.SGW_MAX_COST_MAX_ETX)) {
      return route.cost() / UNLIMITED_DIVISOR;
    }
    return 1000.0 * config.get(Global.SGW_WEIGHT_UP) / uplink.upKbps()
        + 1000.0 * config.get(Global.SGW_WEIGHT_DOWN) / uplink.downKbps()
        + (double) route.cost() * config.get(Global.SGW_WEIGHT_ETX) / divider;
  }

  /** Cheapest first; of equals, the lowest address. */
  Comparator<Offer> order() {
    return Comparator.comparingDouble(this::cost).thenComparing(Offer::node);
  }

  /** Whether a rival is cheap enough to be worth the connections that a change breaks. */
  boolean undercuts(Offer rival, Offer inUse) {
    return inUse.uplink() != null && 100 * cost(rival) < thresholdPercent() * cost(inUse);
  }

  int thresholdPercent() {
    return config.get(Global.SGW_THRESHOLD);
  }

  int stableCount() {
    return config.get(Global.SGW_STABLE_COUNT);
  }

  long periodNanos() {
    return config.get(Global.SGW_PERIOD) * MILLISECOND;
  }
}
