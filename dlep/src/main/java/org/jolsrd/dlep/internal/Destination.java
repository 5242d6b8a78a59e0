package org.jolsrd.dlep.internal;

import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * A station that a radio reaches, and what the radio last said of it. Null is unknown.
 *
 * @param addresses its IP addresses, where the radio knows some
 * @param transmitKbps from our radio to it; 0 if unknown
 * @param receiveKbps 0 if unknown
 * @param frames sent to it, cumulative and without retries
 */
public record Destination(
    MacAddress mac,
    Set<Address> addresses,
    int transmitKbps,
    int receiveKbps,
    @Nullable Integer signalDbm,
    @Nullable Integer noiseDbm,
    @Nullable Long frames,
    @Nullable Long retries,
    @Nullable Long failures) {
  /** The two ends of a link read its rates at different moments. */
  private static final double RATE_TOLERANCE = 0.1;

  /** Whether these are the rates that the link's other end would report. */
  boolean mirrors(int farTransmitKbps, int farReceiveKbps) {
    return isNear(transmitKbps, farReceiveKbps) && isNear(receiveKbps, farTransmitKbps);
  }

  private static boolean isNear(int a, int b) {
    return a > 0 && Math.abs(a - b) <= RATE_TOLERANCE * Math.max(a, b);
  }

  /** The rate to price our direction by, or 0. A link's two directions are seldom far apart. */
  public int kbps() {
    return transmitKbps > 0 ? transmitKbps : receiveKbps;
  }
}
