package org.jolsrd.netlink;

import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/**
 * Anybody's route, with what it does to a packet. One with several next hops has no interface.
 *
 * @param onLink whether its gateway is declared to be on the link, as OLSR daemons do
 * @param linkDown whether none of its interfaces has a carrier
 */
public record HostRoute(KernelRoute route, Action action, boolean onLink, boolean linkDown) {
  private static final int RTN_BLACKHOLE = 6;
  private static final int RTN_UNREACHABLE = 7;
  private static final int RTN_PROHIBIT = 8;
  private static final int RTN_THROW = 9;
  private static final int RTNH_F_DEAD_OR_LINKDOWN = 1 | 16;

  /** What becomes of a packet. */
  public enum Action {
    FORWARD,
    DROP,
    /** The next policy rule is tried. */
    THROW
  }

  /**
   * Null for what {@link KernelRoute#parse} skips, and for the host's own and multicast addresses.
   */
  static @Nullable HostRoute parse(Family family, Reply reply) {
    Action action =
        switch (reply.u8(7)) {
          case Nl.RTN_UNICAST -> Action.FORWARD;
          case RTN_BLACKHOLE, RTN_UNREACHABLE, RTN_PROHIBIT -> Action.DROP;
          case RTN_THROW -> Action.THROW;
          default -> null;
        };
    KernelRoute route = KernelRoute.parse(family, reply);
    int flags = reply.u32(8);
    return action == null || route == null
        ? null
        : new HostRoute(
            route,
            action,
            (flags & Nl.RTNH_F_ONLINK) != 0,
            action == Action.FORWARD && (flags & RTNH_F_DEAD_OR_LINKDOWN) != 0);
  }
}
