package org.jolsrd.daemon.node;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.RouterSettings;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** What plugins and the kernel add to the networks and the uplink of the configuration. */
final class Announcements {
  private final Map<Object, Set<Prefix>> offers = new LinkedHashMap<>();
  private Set<Prefix> fromKernel = Set.of();
  private Global.@Nullable Speed uplinkSpeed;
  private GatewayFilter gatewayFilter = GatewayFilter.NONE;
  private boolean endsTunnels = true;

  /** dyn_gw needs seconds to find its uplink again. Until it has spoken, nothing is withdrawn. */
  void inherit(Config config, List<Prefix> offered) {
    if (config.plugins().stream().anyMatch(plugin -> plugin.name().startsWith("dyn_gw"))) {
      offers.put(this, Set.copyOf(offered));
    }
  }

  void offer(Object owner, Set<Prefix> networks) {
    offers.remove(this);
    offers.put(owner, networks);
    offers.values().removeIf(Set::isEmpty);
  }

  List<Prefix> offered() {
    return offers.values().stream().flatMap(Set::stream).toList();
  }

  void onKernelRoutes(Set<Prefix> networks) {
    fromKernel = networks;
  }

  void onUplinkSpeed(Global.@Nullable Speed speed) {
    uplinkSpeed = speed;
  }

  void onGatewayFilter(GatewayFilter filter) {
    gatewayFilter = filter;
  }

  /** Tells whether that is news. */
  boolean onServerTunnel(boolean works) {
    boolean changed = endsTunnels != works;
    endsTunnels = works;
    return changed;
  }

  List<Prefix> networks(Config config) {
    boolean isUplinkClosed =
        uplinkSpeed != null
            && config.get(Global.SMART_GATEWAY)
            && Math.min(uplinkSpeed.upKbps(), uplinkSpeed.downKbps()) == 0;
    return Stream.concat(
            config.networks().stream(),
            Stream.concat(offered().stream(), fromKernel.stream()).sorted())
        .filter(network -> !(isUplinkClosed && Gateway.isInternet(network)))
        .distinct()
        .toList();
  }

  RouterSettings routerSettings(Config config) {
    Config served = endsTunnels ? config : config.withoutTunnels();
    return (uplinkSpeed == null ? served : served.withSpeed(uplinkSpeed))
        .routerSettings(networks(config), gatewayFilter);
  }
}
