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
  /** The rate to price our direction by, or 0. A link's two directions are seldom far apart. */
  public int kbps() {
    return transmitKbps > 0 ? transmitKbps : receiveKbps;
  }
}
