package org.jolsrd.olsr;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Message;

/** What a router asks of the world. No method may call back into the router. */
public interface Effects {
  /** Broadcasts a packet. The buffer is valid only during the call. */
  void send(MeshInterface via, ByteBuffer packet);

  /** A route is new, or its next hop, interface or hop count changed. */
  void setRoute(Route route);

  /** As {@link #setRoute}, for those who want to know what it was before. */
  default void moveRoute(Route old, Route route) {
    setRoute(route);
  }

  void removeRoute(Prefix destination);

  /** A flooded message of a type that the router does not know. Its body is valid only now. */
  default void onMessage(Message message) {}

  /** Something about a neighbour that an operator may want in a log. It may repeat. */
  default void notice(Notice notice, MeshInterface via, Address neighbor) {}

  /** The kinds of notice. */
  enum Notice {
    LINK_UP,
    /** Its HELLOs have stopped, or no longer list us. */
    LINK_DOWN,
    /** Its cost rose by half or more. */
    LINK_DEARER,
    /** Its quality in one direction is too low for routes. */
    LINK_UNUSABLE,
    OTHER_LAYOUT,
    OTHER_LEVEL,
    MALFORMED,
    /** The node announces a network with host bits or a broken mask. */
    BAD_NETWORK,
    /** Two nodes use this address. */
    DUPLICATE_ADDRESS,
    UNSIGNED,
    WRONG_KEY,
    /** It signs rightly, but answers no challenge. */
    UNANSWERED
  }
}
