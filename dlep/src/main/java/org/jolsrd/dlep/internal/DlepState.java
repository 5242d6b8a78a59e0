package org.jolsrd.dlep.internal;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;

/**
 * The radios of one interface and their neighbours, at one moment.
 *
 * @param unmatched the neighbours without a match
 */
public record DlepState(List<Radio> radios, Map<Address, Match> matches, List<Address> unmatched) {
  /** The neighbours that are taken to be behind a station. */
  public List<Address> behind(Destination station) {
    return matches.entrySet().stream()
        .filter(entry -> entry.getValue().isAt(station.mac()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
