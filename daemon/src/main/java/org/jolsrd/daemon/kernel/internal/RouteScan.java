package org.jolsrd.daemon.kernel.internal;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.netlink.HostRoute;
import org.jolsrd.netlink.HostTables;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;

/**
 * One pass over the kernel's routes for HnaFromKernel, in bounded memory however many there are.
 */
final class RouteScan {
  private static final List<Prefix> LINK_LOCAL =
      List.of(Prefix.parse("169.254.0.0/16"), Prefix.parse("fe80::/10"));

  final List<AnnounceRule> rules;

  /** One route for each network. */
  final Map<Prefix, HostRoute> found = new HashMap<>();

  /** How many more routes were chosen than could ever be announced. */
  int surplus;

  private final MeshRoutes mesh;
  private final Set<Prefix> announced;
  private int newcomers;

  RouteScan(List<AnnounceRule> rules, MeshRoutes mesh, Set<Prefix> announced) {
    this.rules = rules;
    this.mesh = mesh;
    this.announced = announced;
  }

  /** The index of the rule that announces a route, or -1. */
  static int ruleOf(List<AnnounceRule> rules, HostRoute candidate) {
    KernelRoute route = candidate.route();
    Address address = route.destination().address();
    boolean isRoutable =
        (address.isUnicast() || address.equals(Address.unspecified(address.family())))
            && LINK_LOCAL.stream().noneMatch(network -> network.contains(address));
    return !isRoutable || candidate.action() == HostRoute.Action.THROW
        ? -1
        : AnnounceRule.announcing(
            rules,
            route.destination(),
            route.table(),
            route.protocol(),
            candidate.action() == HostRoute.Action.DROP);
  }

  /** May take seconds on a host that speaks BGP. */
  void run(Family family) throws IOException {
    try (HostTables kernel = new HostTables(family)) {
      Set<Integer> tunnels = MeshRoutes.tunnels(kernel);
      kernel.routes(
          route -> {
            if (!route.linkDown()
                && !mesh.include(route)
                && !tunnels.contains(route.route().interfaceIndex())
                && ruleOf(rules, route) >= 0) {
              take(route);
            }
            return false;
          });
    }
  }

  private void take(HostRoute route) {
    Prefix network = route.route().destination();
    if (announced.contains(network) || found.containsKey(network)) {
      found.putIfAbsent(network, route);
    } else if (newcomers < AnnouncedRoutes.MAX_NETWORKS) {
      newcomers++;
      found.put(network, route);
    } else {
      surplus++;
    }
  }
}
