package org.jolsrd.daemon.kernel;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** Gives a route the table, protocol, metric and source that olsrd would give it. */
public final class RouteShape {
  private static final int RTPROT_BOOT = 3;

  /** The kernel turns an IPv6 metric of 0 into this. */
  private static final int IPV6_DEFAULT_METRIC = 1024;

  private static final List<Prefix> INTERNET =
      Stream.of("0.0.0.0/0", "2000::/3", "::ffff:0:0/96").map(Prefix::parse).toList();

  private RouteShape() {}

  /** Whether olsrd takes a prefix for a default route; ::/0 is none to it. */
  public static boolean isInternet(Prefix prefix) {
    return INTERNET.contains(prefix);
  }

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
    int table =
        config.get(isInternet(route.destination()) ? Global.RT_TABLE_DEFAULT : Global.RT_TABLE);
    int protocol = config.get(Global.RT_PROTO);
    return new KernelRoute(
        route.destination(),
        gateway,
        interfaceIndex,
        table == Global.AUTO ? KernelRoute.MAIN_TABLE : table,
        protocol == 0 ? RTPROT_BOOT : protocol == 1 ? 0 : protocol,
        ipv6 && metric == 0 ? IPV6_DEFAULT_METRIC : metric,
        config.get(Global.SRC_IP_ROUTES) ? mainAddress : null);
  }
}
