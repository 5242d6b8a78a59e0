package org.jolsrd.daemon.kernel.internal;

import java.io.IOException;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.netlink.HostRoute;
import org.jolsrd.netlink.HostTables;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Family;

/**
 * Knows an OLSR daemon's routes by their looks. Unlike asking the route writer, that works on any
 * thread, and also for a route that was ours a moment ago or that a killed olsrd left behind.
 */
public record MeshRoutes(int protocol, int table, int defaultTable, Set<Integer> interfaceIndexes) {
  public static MeshRoutes of(Config config, Collection<Binding> bindings) {
    return new MeshRoutes(
        RouteShape.protocol(config),
        RouteShape.table(config, Global.RT_TABLE),
        RouteShape.table(config, Global.RT_TABLE_DEFAULT),
        bindings.stream()
            .map(each -> each.endpoint().interfaceIndex())
            .collect(Collectors.toSet()));
  }

  public boolean include(HostRoute candidate) {
    KernelRoute route = candidate.route();
    return route.protocol() == protocol
        && (route.table() == table || route.table() == defaultTable)
        && interfaceIndexes.contains(route.interfaceIndex())
        // An IPv6 route to a neighbour has no gateway to declare on the link.
        && (candidate.onLink()
            || (route.destination().isHost()
                && route.destination().address().family() == Family.IPV6));
  }

  /** The interface indexes of SmartGateway's tunnels, whose routes lead into the mesh as well. */
  public static Set<Integer> tunnels(HostTables kernel) throws IOException {
    return kernel.deviceNames().entrySet().stream()
        .filter(device -> Devices.isGatewayTunnel(device.getValue()))
        .map(device -> device.getKey())
        .collect(Collectors.toSet());
  }
}
