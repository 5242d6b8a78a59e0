package org.jolsrd.dlep.internal;

import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * Which station a neighbour is behind.
 *
 * @param destination null if only the neighbour's word for the rate is known, or nothing
 * @param kbps the rate towards it, or 0
 */
public record Match(Rule rule, @Nullable Destination destination, int kbps) {
  /** How it was found out, surest first. docs/dlep.md explains each. */
  public enum Rule {
    SETTING,
    ADDRESS,
    /** It is on our side of the air: the radio itself, or another router that uses the radio. */
    CABLE,
    RADIO_ADDRESS,
    ELIMINATION,
    EQUAL_RATES,
    ACCESS_POINT,
    NEIGHBOR_REPORT
  }

  public boolean isAt(MacAddress station) {
    return destination != null && destination.mac().equals(station);
  }

  static Match of(Rule rule, Destination destination) {
    return new Match(rule, destination, destination.kbps());
  }
}
