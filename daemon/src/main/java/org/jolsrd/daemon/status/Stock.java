package org.jolsrd.daemon.status;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;

/** Our tables as olsrd presents them, for every format that imitates it. */
public final class Stock {
  public static final String VERSION = "olsr.org - jolsrd-" + Status.VERSION;
  public static final long BROKEN_ROUTE_COST = 0xFFFF_FFFFL;

  private Stock() {}

  public static List<Announced<Gateway>> gateways(Status status) {
    return status.router().gateways().stream()
        .sorted(Comparator.comparing(Announced::originator))
        .toList();
  }

  /**
   * Whether the tunnel leads to a node; on a node that makes none, whether a default route does.
   */
  public static boolean isSelected(Status status, Address gateway) {
    if (status.tunnel() != null) {
      return gateway.equals(status.tunnel().choice().inUse());
    }
    return status.router().routes().stream()
        .anyMatch(
            route -> route.originator().equals(gateway) && Gateway.isInternet(route.destination()));
  }

  public static boolean hasQuality(Status status) {
    return status.router().metric() != Metric.HOP_COUNT;
  }

  /** At level 0 olsrd shows every link as infinite. */
  public static boolean isInfinite(Status status, int linkCost) {
    return linkCost >= Metric.INFINITE_COST || !hasQuality(status);
  }

  /** At level 0 olsrd shows every edge and path as free. */
  public static double cost(Status status, long cost) {
    return hasQuality(status) ? (double) cost / Metric.UNIT_COST : 0;
  }

  /** olsrd's fixed-point arithmetic truncates to 1024ths. */
  public static double quality(int qualityByte) {
    int steps = qualityByte * Metric.UNIT_COST / Metric.MAX_QUALITY;
    return (double) steps / Metric.UNIT_COST;
  }

  public static long remainingMillis(Status status, long expiresNanos) {
    return Math.max(0, expiresNanos - status.router().nowNanos()) / MILLISECOND;
  }

  /** Only edges that both ends list. */
  public static List<EdgeState> edges(Status status) {
    return status.router().edges().stream()
        .filter(edge -> edge.mutual() && edge.cost() < Metric.INFINITE_COST)
        .sorted(Comparator.comparing(EdgeState::from).thenComparing(EdgeState::to))
        .toList();
  }

  public static Map<Address, List<Announced<Address>>> aliases(Status status) {
    return status.router().aliases().stream()
        .sorted(Comparator.comparing(Announced::item))
        .collect(Collectors.groupingBy(Announced::originator, TreeMap::new, Collectors.toList()));
  }

  /** Our own networks first, with no expiry. */
  public static List<Announced<Prefix>> networks(Status status) {
    RouterSnapshot router = status.router();
    return Stream.concat(
            status.node().networks().stream()
                .map(own -> new Announced<>(router.mainAddress(), own, router.nowNanos())),
            router.networks().stream()
                .sorted(
                    Comparator.<Announced<Prefix>, Address>comparing(Announced::originator)
                        .thenComparing(Announced::item)))
        .toList();
  }
}
