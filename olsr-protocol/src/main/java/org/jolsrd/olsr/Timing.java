package org.jolsrd.olsr;

import static com.google.common.base.Preconditions.checkArgument;

/** How often a kind of message is sent, and how long receivers believe it. */
public record Timing(long intervalNanos, long validityNanos) {
  public Timing {
    checkArgument(
        intervalNanos > 0 && validityNanos >= intervalNanos, "need 0 < interval <= validity");
  }
}
