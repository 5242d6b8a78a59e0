package org.jolsrd.rate.hook;

import org.jolsrd.lqe.Capabilities;

/**
 * A radio and its channel, as far as the hook tells.
 *
 * @param driver the kernel's name for it, or empty
 * @param frequencyMhz 0 if unknown
 * @param widthMhz the channel's, from 5 to 160
 * @param slots how many rates the card can try for one frame
 * @param capabilities the card's own, on this channel
 */
public record Card(
    String driver, int frequencyMhz, int widthMhz, int slots, Capabilities capabilities) {
  /** What is assumed of a hook that tells none of this. */
  public static final Card UNKNOWN = new Card("", 0, 20, 4, Capabilities.NONE);
}
