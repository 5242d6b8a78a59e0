package org.jolsrd.olsr;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** What a router asks of the world. No method may call back into the router. */
public interface Effects {
  /** Broadcasts a packet. The buffer is valid only during the call. */
  void send(MeshInterface via, ByteBuffer packet);

  /** A route is new, or its next hop, interface or hop count changed. */
  void setRoute(Route route);

  void removeRoute(Prefix destination);

  /** Something about a neighbour that an operator may want in a log. It may repeat. */
  default void notice(Notice notice, MeshInterface via, Address neighbor) {}

  /** The kinds of notice. */
  enum Notice {
    LINK_UP,
    LINK_DOWN,
    OTHER_LAYOUT,
    OTHER_LEVEL,
    MALFORMED
  }
}
