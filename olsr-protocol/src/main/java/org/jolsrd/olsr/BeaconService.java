package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** The link sensing whose one-hop beacons travel in the router's packets. */
public interface BeaconService {
  long INTERVAL_NANOS = SECOND;

  /** Sends no beacons and ignores those it gets. */
  BeaconService NONE = new BeaconService() {};

  /** The body of the next beacon, in whole 32-bit words, or null to send none. */
  default @Nullable ByteBuffer nextBeacon(long nowNanos, MeshInterface via) {
    return null;
  }

  /** A beacon came straight from its originator, whose next is due in {@code intervalNanos}. */
  default void onBeacon(
      long nowNanos, MeshInterface via, Address source, long intervalNanos, ByteBuffer body)
      throws MalformedException {}

  /** A packet came from a neighbour that sends a HELLO at least every {@code helloNanos}. */
  default void onHeard(long nowNanos, MeshInterface via, Address source, long helloNanos) {}
}
