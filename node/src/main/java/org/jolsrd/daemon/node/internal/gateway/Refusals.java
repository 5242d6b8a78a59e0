package org.jolsrd.daemon.node.internal.gateway;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** The gateways whose tunnel did not work, each tried again ever more rarely. */
final class Refusals {
  private static final long FIRST_PAUSE_NANOS = 2 * SECOND;
  private static final long LAST_PAUSE_NANOS = 256 * SECOND;

  private record Refusal(String cause, long retryNanos, long pauseNanos) {}

  private final Map<Address, Refusal> refusals = new HashMap<>();

  void add(long nowNanos, Address gateway, String cause) {
    Refusal earlier = refusals.get(gateway);
    long pauseNanos =
        earlier == null ? FIRST_PAUSE_NANOS : Math.min(LAST_PAUSE_NANOS, 2 * earlier.pauseNanos);
    refusals.put(gateway, new Refusal(cause, nowNanos + pauseNanos, pauseNanos));
  }

  boolean bars(long nowNanos, Address gateway) {
    Refusal refusal = refusals.get(gateway);
    return refusal != null && nowNanos < refusal.retryNanos;
  }

  /** Null unless the gateway's last trial failed. */
  @Nullable String cause(Address gateway) {
    Refusal refusal = refusals.get(gateway);
    return refusal == null ? null : refusal.cause;
  }

  void forgive(Address gateway) {
    refusals.remove(gateway);
  }

  /** A gateway that has been away may have been upgraded. This also bounds the table. */
  void retain(Set<Address> offering) {
    refusals.keySet().retainAll(offering);
  }
}
