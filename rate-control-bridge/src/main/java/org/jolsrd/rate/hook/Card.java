package org.jolsrd.rate.hook;

import com.google.common.collect.Sets;
import java.util.Set;

/**
 * A radio and its channel, as far as the hook tells.
 *
 * @param driver the kernel's name for it, or empty
 * @param frequencyMhz 0 if unknown
 * @param widthMhz the channel's, from 5 to 160
 * @param slots how many rates the card can try for one frame
 * @param releases whether the kernel steers a station that has no plan
 */
public record Card(
    String driver, int frequencyMhz, int widthMhz, int slots, boolean releases, Set<Lack> lacks) {
  /** What is assumed of a hook that tells none of this. */
  public static final Card UNKNOWN = new Card("", 0, 20, 4, false, Set.of());

  /** Something that a driver cannot tell or do. */
  public enum Lack {
    RETRIES,
    /** Sending a probe at the rate that was ordered. */
    INJECTION,
    NOISE,
    BITRATE,
    /** Figures for each station. */
    STATIONS
  }

  public Card {
    lacks = Sets.immutableEnumSet(lacks);
  }
}
