package org.jolsrd.rate;

import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;

/** Our direction of the link to a station, as the radio shows it. */
public record RadioLink(MacAddress mac, double snrDb, Transmission transmission, Origin origin) {
  /** Where the rate and its delivery ratio came from. */
  public enum Origin {
    SNR_MAP
  }
}
