package org.jolsrd.netlink;

import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A unicast route with one next hop. A gateway is taken to be on the link. */
public record KernelRoute(
    Prefix destination,
    @Nullable Address gateway,
    int interfaceIndex,
    int table,
    int protocol,
    int metric,
    @Nullable Address source) {
  public static final int MAIN_TABLE = 254;

  /** Whether the kernel would put one in the other's place. */
  public boolean sharesSlotWith(KernelRoute other) {
    return destination.equals(other.destination) && table == other.table && metric == other.metric;
  }

  public KernelRoute withMetric(int other) {
    return other == metric
        ? this
        : new KernelRoute(destination, gateway, interfaceIndex, table, protocol, other, source);
  }

  Request request(int type, int flags) {
    Family family = destination.address().family();
    return new Request(type, flags | Nl.NLM_F_ACK)
        .bytes(
            Nl.addressFamily(family),
            destination.length(),
            0,
            0,
            0,
            protocol,
            Nl.RT_SCOPE_UNIVERSE,
            Nl.RTN_UNICAST)
        .u32(gateway == null ? 0 : Nl.RTNH_F_ONLINK)
        .attribute(Nl.RTA_TABLE, table)
        .attribute(Nl.RTA_DST, destination.address())
        .attribute(Nl.RTA_GATEWAY, gateway)
        .attribute(Nl.RTA_OIF, interfaceIndex)
        .attribute(Nl.RTA_PRIORITY, metric)
        .attribute(Nl.RTA_PREFSRC, source);
  }

  static boolean isUnicast(Reply reply) {
    return reply.u8(7) == Nl.RTN_UNICAST;
  }

  /** Null for a route of another family, a cached one, or one for only some sources or services. */
  static @Nullable KernelRoute parse(Family family, Reply reply) {
    if (reply.u8(0) != Nl.addressFamily(family)
        || reply.u8(2) != 0
        || reply.u8(3) != 0
        || (reply.u32(8) & Nl.RTM_F_CLONED) != 0) {
      return null;
    }
    Reply.Attributes attributes = reply.attributes(12);
    Address destination = attributes.address(Nl.RTA_DST, family);
    int length = reply.u8(1);
    return new KernelRoute(
        new Prefix(
            destination == null ? Address.unspecified(family) : destination.truncate(length),
            length),
        attributes.address(Nl.RTA_GATEWAY, family),
        attributes.u32(Nl.RTA_OIF, 0),
        attributes.u32(Nl.RTA_TABLE, reply.u8(4)),
        reply.u8(5),
        attributes.u32(Nl.RTA_PRIORITY, 0),
        attributes.address(Nl.RTA_PREFSRC, family));
  }
}
