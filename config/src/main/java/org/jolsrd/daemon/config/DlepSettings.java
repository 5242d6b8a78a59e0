package org.jolsrd.daemon.config;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * How an interface reaches its radios in other boxes.
 *
 * @param device the interface for the sessions; null for the one that carries the data
 * @param radios none if they are to be looked for
 * @param stations by the neighbour's interface address; all zeros if it is behind none
 */
public record DlepSettings(
    @Nullable String device, List<Radio> radios, Map<Address, MacAddress> stations) {
  /** A radio that the file names. */
  public record Radio(Address address, int port) {}

  /** Of an interface that {@link Config#usesDlep}. */
  public static DlepSettings of(Options options) {
    DlepKeywords keywords = PerInterface.DLEP;
    return new DlepSettings(
        options.find(keywords.device).orElse(null),
        options.find(keywords.radios).orElse(List.of()),
        options.find(keywords.stations).orElse(Map.of()));
  }
}
