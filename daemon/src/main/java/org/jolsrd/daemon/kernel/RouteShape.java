package org.jolsrd.daemon.kernel;

import com.google.common.primitives.Ints;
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

  /** A plain default route stands so far behind the tunnel's, in case they share a table. */
  private static final int BEHIND_TUNNEL = 2;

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
    boolean isDefault = Gateway.isInternet(route.destination());
    long behind = isDefault && config.usesTunnels() ? BEHIND_TUNNEL : 0;
    long metric =
        switch (config.get(Global.FIB_METRIC)) {
          case FLAT -> config.get(Global.FIB_METRIC_DEFAULT) + behind;
          case CORRECT -> route.hops() + behind;
          case APPROX ->
              old != null
                      && Objects.equals(old.gateway(), gateway)
                      && old.interfaceIndex() == interfaceIndex
                  ? old.metric()
                  : route.hops() + behind;
        };

    return new KernelRoute(
        route.destination(),
        gateway,
        interfaceIndex,
        table(config, isDefault ? Global.RT_TABLE_DEFAULT : Global.RT_TABLE),
        protocol(config),
        kernelMetric(config, Ints.saturatedCast(metric)),
        config.get(Global.SRC_IP_ROUTES) ? mainAddress : null);
  }

  /** The default route into a SmartGateway tunnel. */
  public static KernelRoute intoTunnel(Config config, int interfaceIndex) {
    // An IPv6 metric of 0 would become one that stands behind the plain route.
    int lowestMetric = config.family() == Family.IPV6 ? 1 : 0;
    return new KernelRoute(
        Gateway.internet(config.family()),
        null,
        interfaceIndex,
        table(config, Global.RT_TABLE_TUNNEL),
        protocol(config),
        Math.max(lowestMetric, config.get(Global.FIB_METRIC_DEFAULT)),
        null);
  }

  private static int kernelMetric(Config config, int metric) {
    return config.family() == Family.IPV6 && metric == 0 ? IPV6_DEFAULT_METRIC : metric;
  }

  public static int table(Config config, Keyword<Integer> keyword) {
    return PolicyRules.table(config, keyword);
  }

  /** The priority of a keyword's rule, or {@link Global#NONE}. */
  public static int priority(Config config, Keyword<Integer> keyword) {
    return PolicyRules.priority(config, keyword);
  }

  public static int protocol(Config config) {
    int protocol = config.get(Global.RT_PROTO);
    return protocol == 0 ? RTPROT_BOOT : protocol == 1 ? 0 : protocol;
  }
}
