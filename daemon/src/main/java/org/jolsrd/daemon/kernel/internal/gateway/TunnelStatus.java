package org.jolsrd.daemon.kernel.internal.gateway;

import org.jolsrd.daemon.node.internal.gateway.GatewayReport;
import org.jolsrd.netlink.KernelRoute;
import org.jspecify.annotations.Nullable;

/**
 * SmartGateway at one moment.
 *
 * @param device the tunnel to the gateway in use
 * @param route the default route into that tunnel
 * @param failure why this node can end no tunnel, if it cannot
 */
public record TunnelStatus(
    GatewayReport choice,
    @Nullable String device,
    @Nullable KernelRoute route,
    @Nullable String failure) {}
