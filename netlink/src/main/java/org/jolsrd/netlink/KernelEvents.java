package org.jolsrd.netlink;

import java.io.Closeable;
import java.util.List;
import org.jolsrd.olsr.net.Family;

/** Changes to interfaces, addresses and routes. Its owner waits for {@link #fd} to be readable. */
public final class KernelEvents implements Closeable {
  private static final int MAX_READS_PER_CALL = 512;

  /** Is told of changes. */
  public interface Listener {
    /** The kernel may also have dropped routes, which it does without a word. */
    void onInterfacesChanged();

    /** An interface went down or lost an address, and routes may have gone with it. */
    default void onRoutesAtRisk(int interfaceIndex) {}

    void onRouteDeleted(KernelRoute route);

    /**
     * Someone else added a route, of any type.
     *
     * @param alone whether it found its slot empty or replaced what was there
     */
    default void onRouteAdded(KernelRoute route, boolean alone) {}

    /** Events were lost; anything may have changed. */
    void onOverrun();
  }

  private final Family family;
  private final int ownPortId;
  private final NetlinkSocket socket;

  KernelEvents(Family family, int ownPortId) throws KernelException {
    this(
        family,
        ownPortId,
        new NetlinkSocket(
            Nl.RTMGRP_LINK
                | (family == Family.IPV4
                    ? Nl.RTMGRP_IPV4_IFADDR | Nl.RTMGRP_IPV4_ROUTE
                    : Nl.RTMGRP_IPV6_IFADDR | Nl.RTMGRP_IPV6_ROUTE)));
  }

  KernelEvents(Family family, int ownPortId, NetlinkSocket socket) {
    this.family = family;
    this.ownPortId = ownPortId;
    this.socket = socket;
  }

  public int fd() {
    return socket.fd;
  }

  public void read(Listener listener) throws KernelException {
    for (int reads = 0; reads < MAX_READS_PER_CALL; reads++) {
      List<Reply> replies;
      try {
        replies = socket.receive();
      } catch (KernelException e) {
        if (e.errno != KernelException.ENOBUFS) {
          throw e;
        }
        listener.onOverrun();
        continue;
      }
      if (replies.isEmpty()) {
        return;
      }
      replies.forEach(reply -> dispatch(reply, listener));
    }
  }

  private void dispatch(Reply reply, Listener listener) {
    switch (reply.type()) {
      case Nl.RTM_NEWLINK, Nl.RTM_DELLINK, Nl.RTM_NEWADDR, Nl.RTM_DELADDR -> {
        if (reply.type() == Nl.RTM_DELADDR
            || (reply.type() != Nl.RTM_NEWADDR && (reply.u32(8) & Nl.IFF_UP) == 0)) {
          listener.onRoutesAtRisk(reply.u32(4));
        }
        listener.onInterfacesChanged();
      }
      case Nl.RTM_NEWROUTE -> {
        KernelRoute route = reply.portId() == ownPortId ? null : KernelRoute.parse(family, reply);
        if (route != null) {
          listener.onRouteAdded(route, (reply.flags() & (Nl.NLM_F_EXCL | Nl.NLM_F_REPLACE)) != 0);
        }
      }
      case Nl.RTM_DELROUTE -> {
        KernelRoute route = reply.portId() == ownPortId ? null : KernelRoute.parse(family, reply);
        if (route != null && KernelRoute.isUnicast(reply)) {
          listener.onRouteDeleted(route);
        }
      }
      default -> {}
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
