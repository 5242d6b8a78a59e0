package org.jolsrd.daemon.plugin;

import java.util.Set;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.olsr.GatewayFilter;

/** olsrd_filtergw: takes some originators' default routes out of their HNAs. */
final class FilterGw {
  private FilterGw() {}

  static Plugin configure(Parameters parameters) throws ConfigException {
    GatewayFilter filter =
        new GatewayFilter(
            Set.copyOf(parameters.all("originator", Type.ADDRESS)),
            parameters.strictly("allowlist", Type.SWITCH, false));
    return host -> {
      host.tell(routing -> routing.gateways().filter(Loop.nowNanos(), filter));
      return () ->
          host.tell(routing -> routing.gateways().filter(Loop.nowNanos(), GatewayFilter.NONE));
    };
  }
}
