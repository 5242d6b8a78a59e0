package org.jolsrd.dlep.internal;

import java.util.List;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * A radio at one moment.
 *
 * @param mac its address on the cable, if the kernel knows it
 * @param description what it calls itself
 * @param trouble why there is no session; null while there is one
 */
public record Radio(
    ConnectionPoint point,
    @Nullable MacAddress mac,
    String description,
    @Nullable String trouble,
    List<Destination> destinations) {
  /** The one trouble that needs no cure. */
  public static final String FAR_END = "it is at the far end of the link";

  public boolean reaches(MacAddress station) {
    return destinations.stream().anyMatch(destination -> destination.mac().equals(station));
  }

  public boolean inSession() {
    return trouble == null;
  }
}
