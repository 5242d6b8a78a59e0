package org.jolsrd.daemon.node.internal.multicast;

import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/**
 * What one mdns or p2pd block carries, and how.
 *
 * @param lans the names of its interfaces
 * @param filteredHosts whose datagrams are not captured
 * @param hops the TTL of its OLSR messages
 * @param hashFilter whether a datagram that repeats a recent one is dropped
 * @param networkId present if the routers of a LAN elect one of them
 */
public record DiscoveryRule(
    Set<String> lans,
    Set<Service> services,
    Set<Address> filteredHosts,
    int hops,
    long validityNanos,
    TtlRule ttlRule,
    boolean hashFilter,
    OptionalInt networkId) {

  /** A destination address and UDP port. */
  public record Service(Address address, int port) {}

  /** What becomes of a datagram's own TTL. */
  public enum TtlRule {
    KEEP,
    /** Lowered by one on capture. */
    DECREMENT,
    /** Set to 1 on delivery, which keeps other routers from capturing it. */
    MARK
  }

  /** Multicast DNS (RFC 6762). */
  public static Service mdns(Family family) {
    return new Service(Address.parse(family == Family.IPV4 ? "224.0.0.251" : "ff02::fb"), 5353);
  }

  /** The UDP ports that it must hear on its LANs. */
  public Set<Integer> ports() {
    Set<Integer> ports = new HashSet<>();
    services.forEach(service -> ports.add(service.port));
    networkId.ifPresent(unused -> ports.add(RouterElection.PORT));
    return ports;
  }

  boolean carries(IpPacket packet) {
    return services.contains(new Service(packet.destination(), packet.port()));
  }

  boolean captures(IpPacket packet) {
    return carries(packet)
        && !filteredHosts.contains(packet.source())
        && (ttlRule == TtlRule.KEEP || packet.ttl() > 1);
  }
}
