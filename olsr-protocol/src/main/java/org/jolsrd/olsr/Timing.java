package org.jolsrd.olsr;

/** How often a kind of message is sent, and how long receivers believe it. */
public record Timing(long intervalNanos, long validityNanos) {
  public Timing {
    if (intervalNanos <= 0 || validityNanos < intervalNanos) {
      throw new IllegalArgumentException("need 0 < interval <= validity");
    }
  }
}
