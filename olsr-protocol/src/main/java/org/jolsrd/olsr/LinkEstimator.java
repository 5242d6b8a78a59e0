package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.OptionalDouble;
import org.jolsrd.olsr.net.Address;

/** Rates one link. */
public interface LinkEstimator {
  /** Any packet came over the link. */
  default void onPacket(long nowNanos, int packetSeqno) {}

  /** A HELLO came, which promises the next within {@code intervalNanos}. */
  default void onHello(long nowNanos, long intervalNanos) {}

  /** The byte to advertise as LQ. Asked at least once a second. */
  int quality(long nowNanos);

  /** The most that the link can be worth by what its radio says, however well it is heard. */
  default int ceiling(long nowNanos) {
    return Metric.MAX_QUALITY;
  }

  /** The share of the neighbour's packets that arrive, if that is known apart from the quality. */
  default OptionalDouble reception() {
    return OptionalDouble.empty();
  }

  /** When the quality would next change if nothing more were heard, if that cannot wait. */
  default long nextChangeNanos() {
    return NEVER;
  }

  /** Makes the estimator of a new link. */
  @FunctionalInterface
  interface Factory {
    LinkEstimator open(long nowNanos, MeshInterface via, Address neighbor);
  }
}
