package org.jolsrd.olsr;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hello.LinkType;

/** A router's tables at one moment. Immutable, so that any thread may read it. */
public record RouterSnapshot(
    long nowNanos,
    Address mainAddress,
    Metric metric,
    List<LinkState> links,
    List<NeighborState> neighbors,
    List<EdgeState> edges,
    List<Announced<Address>> aliases,
    List<Announced<Prefix>> networks,
    List<Announced<Gateway>> gateways,
    List<Route> routes,
    Map<Counter, Long> counters) {
  /** A link; {@code remote} is the neighbour's interface and {@code neighbor} its main address. */
  public record LinkState(
      String interfaceName,
      Address local,
      Address remote,
      Address neighbor,
      LinkType type,
      int lq,
      int nlq,
      int cost,
      OptionalDouble reception,
      long helloNanos,
      long validityNanos,
      long symmetricUntilNanos,
      long expiresNanos) {}

  /** A neighbour, with the main addresses of its own neighbours. */
  public record NeighborState(
      Address address,
      boolean symmetric,
      boolean mpr,
      boolean mprSelector,
      int willingness,
      List<Address> twoHops) {}

  /** An edge that {@code from} advertises; it is mutual if {@code to} advertises the reverse. */
  public record EdgeState(
      Address from, Address to, int lq, int nlq, int cost, boolean mutual, long expiresNanos) {}

  /** An alias or a network of another node. */
  public record Announced<T>(Address originator, T item, long expiresNanos) {}

  /** The tables of a node that has no address yet. */
  public static RouterSnapshot empty(long nowNanos, Family family, Metric metric) {
    return new RouterSnapshot(
        nowNanos,
        Address.unspecified(family),
        metric,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        Maps.toMap(List.of(Counter.values()), counter -> 0L));
  }
}
