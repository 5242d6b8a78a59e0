package org.jolsrd.netlink;

import java.io.Closeable;
import java.util.List;
import java.util.function.Predicate;
import org.jolsrd.olsr.net.Family;

/**
 * Says when routes of any type may have changed. Its owner waits for {@link #fd} to be readable.
 */
public final class HostChanges implements Closeable {
  private static final int MAX_READS_PER_CALL = 512;
  private static final int RTMGRP_NEXTHOP = 1 << 31;

  private final Family family;
  private final NetlinkSocket socket;

  public HostChanges(Family family) throws KernelException {
    this.family = family;
    socket =
        new NetlinkSocket(
            Nl.RTMGRP_LINK
                | RTMGRP_NEXTHOP
                | (family == Family.IPV4
                    ? Nl.RTMGRP_IPV4_IFADDR | Nl.RTMGRP_IPV4_ROUTE
                    : Nl.RTMGRP_IPV6_IFADDR | Nl.RTMGRP_IPV6_ROUTE));
  }

  public int fd() {
    return socket.fd;
  }

  /**
   * Reads what is waiting, and tells whether a route that matters may have come or gone. IPv4 drops
   * the routes of an interface, an address or a next-hop object without a word, so those all count.
   */
  public boolean read(Predicate<HostRoute> matters) throws KernelException {
    boolean changed = false;
    for (int reads = 0; reads < MAX_READS_PER_CALL; reads++) {
      try {
        List<Reply> replies = socket.receive();
        if (replies.isEmpty()) {
          break;
        }
        changed = changed || replies.stream().anyMatch(reply -> matters(reply, matters));
      } catch (KernelException e) {
        if (e.errno != KernelException.ENOBUFS) {
          throw e;
        }
        changed = true;
      }
    }
    return changed;
  }

  private boolean matters(Reply reply, Predicate<HostRoute> test) {
    if (reply.type() != Nl.RTM_NEWROUTE && reply.type() != Nl.RTM_DELROUTE) {
      return true;
    }
    HostRoute route = HostRoute.parse(family, reply);
    return route != null && test.test(route);
  }

  @Override
  public void close() {
    socket.close();
  }
}
