package org.jolsrd.daemon.node;

import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.node.internal.NodeGateways;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.Router;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** Asks the router for gateways, and tells it of each change to this node's uplink. */
record GatewayPart(Node node, Announcements announcements) implements NodeGateways {
  @Override
  public GatewayView view(@Nullable Address inUse) {
    Router router = node.router();
    return router == null ? GatewayView.EMPTY : router.gateways(inUse);
  }

  @Override
  public boolean isViewComplete(long nowNanos) {
    return node.hasRelearnt(nowNanos);
  }

  @Override
  public boolean isGateway() {
    return announcements.networks(node.config()).contains(Gateway.internet(node.config().family()));
  }

  @Override
  public void filter(long nowNanos, GatewayFilter filter) {
    announcements.onGatewayFilter(filter);
    node.applySettings(nowNanos);
  }

  @Override
  public void setUplinkSpeed(long nowNanos, Global.@Nullable Speed speed) {
    announcements.onUplinkSpeed(speed);
    node.applySettings(nowNanos);
  }

  @Override
  public void onServerTunnel(long nowNanos, boolean works) {
    if (announcements.onServerTunnel(works)) {
      node.applySettings(nowNanos);
    }
  }
}
