package org.jolsrd.dlep.internal;

import org.jolsrd.olsr.net.Address;

/** Where a radio listens for a session. */
public record ConnectionPoint(Address address, int port) {
  /** For discovery and for sessions alike. */
  public static final int WELL_KNOWN_PORT = 854;

  @Override
  public String toString() {
    return port == WELL_KNOWN_PORT ? address.toString() : address + " port " + port;
  }
}
