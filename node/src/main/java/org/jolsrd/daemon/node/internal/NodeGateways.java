package org.jolsrd.daemon.node.internal;

import org.jolsrd.daemon.config.Global;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** A node as a SmartGateway, and as the client of one. */
public interface NodeGateways {
  /** What a client that now tunnels to {@code inUse} may choose from. */
  GatewayView view(@Nullable Address inUse);

  /** Whether a gateway that is not in the view by now is truly gone, and not just unheard. */
  boolean isViewComplete(long nowNanos);

  /** Whether this node announces the default route itself. */
  boolean isGateway();

  void filter(long nowNanos, GatewayFilter filter);

  /** Announces these speeds in place of SmartGatewaySpeed's; a speed of 0 withdraws the uplink. */
  void setUplinkSpeed(long nowNanos, Global.@Nullable Speed speed);

  /** While the kernel's end of the clients' tunnels does not work, the node offers none. */
  void onServerTunnel(long nowNanos, boolean works);
}
