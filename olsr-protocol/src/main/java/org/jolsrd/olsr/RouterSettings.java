package org.jolsrd.olsr;

import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.internal.local.Economy;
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
 * @param economies to be passed on as they are; their form may change in any release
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
    GatewayFilter gatewayFilter,
    Set<Economy> economies) {
  public RouterSettings {
    networks = List.copyOf(networks);
    economies = Set.copyOf(economies);
  }

  /** For a node that sends just what olsrd would. */
  public RouterSettings(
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
    this(
        metric,
        willingness,
        mprCoverage,
        fishEye,
        hysteresis,
        natThreshold,
        minTcValidityNanos,
        networks,
        uplink,
        gatewayFilter,
        Set.of());
  }

  /** The parameters of RFC 3626, section 14.3. */
  public record HysteresisSettings(double scaling, double low, double high) {}
}
