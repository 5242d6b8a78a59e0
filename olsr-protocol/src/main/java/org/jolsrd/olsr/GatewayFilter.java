package org.jolsrd.olsr;

import java.util.Set;
import org.jolsrd.olsr.net.Address;

/** Whose default routes are taken out of HNAs, before they are used or relayed. */
public record GatewayFilter(Set<Address> originators, boolean allowlist) {
  public static final GatewayFilter NONE = new GatewayFilter(Set.of(), false);
}
