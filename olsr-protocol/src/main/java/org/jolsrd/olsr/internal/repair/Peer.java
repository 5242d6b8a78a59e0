package org.jolsrd.olsr.internal.repair;

import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.net.Address;

/**
 * The other end of an exchange.
 *
 * @param copies how often each message is sent
 */
record Peer(OlsrInterface via, Address address, int copies) {
  private static final int MAX_COPIES = 6;

  /** An exchange has up to four steps, and would hardly ever end if each were often lost. */
  private static final double MOST_LOST = 0.25;

  static Peer of(OlsrInterface via, Address address, double reception) {
    double copies = Math.ceil(Math.log(MOST_LOST) / Math.log1p(-reception));
    return new Peer(via, address, (int) Math.max(1, Math.min(MAX_COPIES, copies)));
  }

  boolean isLossy() {
    return copies > 1;
  }
}
