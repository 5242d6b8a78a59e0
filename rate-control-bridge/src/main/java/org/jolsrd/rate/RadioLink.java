package org.jolsrd.rate;

import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * Our direction of the link to a station, as the radio shows it.
 *
 * @param mac all zeros if a radio in another box has the rate but no station for it
 * @param snrDb NaN if a radio in another box gives no signal
 * @param bootstrapShare how much of the bootstrap is done, or null if none is asked for
 */
public record RadioLink(
    MacAddress mac,
    double snrDb,
    Transmission transmission,
    Origin origin,
    @Nullable Double bootstrapShare) {
  /** Where the rate and its delivery ratio came from. */
  public enum Origin {
    SNR_MAP,
    BROADCAST,
    DRIVER,
    /** A radio in another box, which has no SNR map. */
    DLEP
  }
}
