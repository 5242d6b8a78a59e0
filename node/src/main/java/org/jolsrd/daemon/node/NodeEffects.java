package org.jolsrd.daemon.node;

import org.jolsrd.olsr.Effects;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.rate.hook.Order;

/** What a node asks of the world, beyond what its router does. */
public interface NodeEffects extends Effects {
  /** An order for the hook of an interface. */
  void order(String interfaceName, Order order);

  /** The node has taken a main address. Routes follow later. */
  default void onMainAddress(Address address) {}
}
