package org.jolsrd.daemon.kernel;

import java.util.Objects;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.Keyword;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** Gives a route the table, protocol, metric and source that olsrd would give it. */
public final class RouteShape {
  private static final int RTPROT_BOOT = 3;

  /** The kernel turns an IPv6 metric of 0 into this. */
  private static final int IPV6_DEFAULT_METRIC = 1024;

  private RouteShape() {}

  /** With FIBMetric "approx", {@code old} keeps its metric for as long as the next hop stays. */
  public static KernelRoute of(
      Config config,
      Route route,
      int interfaceIndex,
      Address mainAddress,
      @Nullable KernelRoute old) {
    boolean ipv6 = config.family() == Family.IPV6;
    Address gateway = ipv6 && route.isDirect() ? null : route.nextHop();
    int metric =
        switch (config.get(Global.FIB_METRIC)) {
          case FLAT -> config.get(Global.FIB_METRIC_DEFAULT);
          case CORRECT -> route.hops();
          case APPROX ->
              old != null
                      && Objects.equals(old.gateway(), gateway)
                      && old.interfaceIndex() == interfaceIndex
                  ? old.metric()
                  : route.hops();
        };

    return new KernelRoute(
        route.destination(),
        gateway,
        interfaceIndex,
        table(
            config,
            Gateway.isInternet(route.destination()) ? Global.RT_TABLE_DEFAULT : Global.RT_TABLE),
        protocol(config),
        ipv6 && metric == 0 ? IPV6_DEFAULT_METRIC : metric,
        config.get(Global.SRC_IP_ROUTES) ? mainAddress : null);
  }

  public static int table(Config config, Keyword<Integer> keyword) {
    return config.get(keyword) == Global.AUTO ? KernelRoute.MAIN_TABLE : config.get(keyword);
  }

  public static int protocol(Config config) {
    int protocol = config.get(Global.RT_PROTO);
    return protocol == 0 ? RTPROT_BOOT : protocol == 1 ? 0 : protocol;
  }
}
