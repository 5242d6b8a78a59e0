package org.jolsrd.olsr;

import java.util.List;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/**
 * What holds for a whole node.
 *
 * @param mprCoverage how many relays are chosen for each two-hop node
 * @param hysteresis RFC 3626's link hysteresis, or null for none
 * @param natThreshold another gateway takes the default route only below this share of its cost
 * @param minTcValidityNanos a floor on the validity of received TCs
 * @param networks what this node announces by HNA
 * @param uplink what SmartGateway tells with a default route, or null
 */
public record RouterSettings(
    Metric metric,
    int willingness,
    int mprCoverage,
    boolean fishEye,
    @Nullable HysteresisSettings hysteresis,
    double natThreshold,
    long minTcValidityNanos,
    List<Prefix> networks,
    @Nullable Gateway uplink,
    GatewayFilter gatewayFilter) {
  public RouterSettings {
    networks = List.copyOf(networks);
  }

  /** The parameters of RFC 3626, section 14.3. */
  public record HysteresisSettings(double scaling, double low, double high) {}
}
