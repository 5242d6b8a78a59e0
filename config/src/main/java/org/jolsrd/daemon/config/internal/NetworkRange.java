package org.jolsrd.daemon.config.internal;

import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A network and those inside it, down to a length.
 *
 * @param within null for all networks of either family
 */
public record NetworkRange(@Nullable Prefix within, int maxLength) {
  public static final int ANY_LENGTH = 128;

  public boolean contains(Prefix network) {
    return network.length() <= maxLength
        && (within == null
            || (network.length() >= within.length() && within.contains(network.address())));
  }

  /** Whether it holds just one network. */
  public boolean isExact() {
    return maxLength == (within == null ? 0 : within.length());
  }

  /** As in olsrd.conf. */
  @Override
  public String toString() {
    return (within == null ? "any" : within.toString())
        + (maxLength == ANY_LENGTH ? "" : isExact() ? " exact" : " upto " + maxLength);
  }
}
