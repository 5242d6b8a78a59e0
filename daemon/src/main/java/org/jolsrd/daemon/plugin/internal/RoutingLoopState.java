package org.jolsrd.daemon.plugin.internal;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jolsrd.daemon.kernel.internal.PolicyState;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.status.internal.StatusQueries;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** Fetches the live state from the routing loop, and waits for it. */
public record RoutingLoopState(PluginHost host) implements StatusQueries.LiveState {
  public static StatusQueries queries(PluginHost host) {
    return new StatusQueries(host.status(), new RoutingLoopState(host));
  }

  @Override
  public Collection<KernelRoute> wantedRoutes() {
    return host.ask(routing -> routing.routes().wanted());
  }

  @Override
  public @Nullable SnrMap map(String interfaceName, MacAddress station) {
    return host.ask(
            routing -> Optional.ofNullable(routing.radios().maps(interfaceName).export(station)))
        .orElse(null);
  }

  @Override
  public PolicyState policy() {
    return host.ask(routing -> routing.policy());
  }

  @Override
  public @Nullable DlepState dlep(String interfaceName) {
    return host.ask(
            routing ->
                Optional.ofNullable(
                    routing.config().usesDlep(interfaceName)
                        ? routing.dlep().state(interfaceName)
                        : null))
        .orElse(null);
  }

  @Override
  public List<Rate> rates(String interfaceName, MacAddress station) {
    return host.ask(routing -> routing.radios().rates(interfaceName, station));
  }
}
