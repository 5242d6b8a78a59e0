package org.jolsrd.daemon.config.internal;

import com.google.common.collect.ImmutableBiMap;
import java.util.List;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;

/**
 * A line of HnaFromKernel. What a line leaves open is narrow for Announce and wide for Skip, so
 * that an omission never announces more.
 *
 * @param table or {@link #OPEN}
 * @param protocol or {@link #OPEN}
 * @param blackhole whether it means the routes that drop packets, in place of those that forward
 */
public record AnnounceRule(
    boolean announces, NetworkRange networks, int table, int protocol, boolean blackhole) {
  public static final int OPEN = -1;
  public static final int MAIN_TABLE = 254;

  /** From linux/rtnetlink.h, as ip route names them. */
  public static final ImmutableBiMap<String, Integer> PROTOCOLS =
      ImmutableBiMap.<String, Integer>builder()
          .put("kernel", 2)
          .put("boot", 3)
          .put("static", 4)
          .put("ra", 9)
          .put("zebra", 11)
          .put("bird", 12)
          .put("dhcp", 16)
          .put("keepalived", 18)
          .put("babel", 42)
          .put("bgp", 186)
          .put("isis", 187)
          .put("ospf", 188)
          .put("rip", 189)
          .put("eigrp", 192)
          .buildOrThrow();

  /** That of the routes to the interfaces' own subnets. */
  private static final int RTPROT_KERNEL = 2;

  /** The index of the rule that announces a route, or -1. The first that matches decides. */
  public static int announcing(
      List<AnnounceRule> rules, Prefix destination, int table, int protocol, boolean drops) {
    for (int i = 0; i < rules.size(); i++) {
      if (rules.get(i).matches(destination, table, protocol, drops)) {
        return rules.get(i).announces ? i : -1;
      }
    }
    return -1;
  }

  private boolean matches(Prefix destination, int routeTable, int routeProtocol, boolean drops) {
    return networks.contains(destination)
        && (table == OPEN ? !announces || routeTable == MAIN_TABLE : routeTable == table)
        && (protocol == OPEN
            ? !announces || routeProtocol != RTPROT_KERNEL
            : routeProtocol == protocol)
        && (blackhole ? drops : !announces || !drops)
        // A default route that slips in with the rest would make the node a gateway.
        && (!announces
            || networks.isExact()
            || !(destination.length() == 0 || Gateway.isInternet(destination)));
  }

  /** As in olsrd.conf. */
  @Override
  public String toString() {
    return (announces ? "Announce " : "Skip ")
        + networks
        + (table == OPEN ? "" : " table " + (table == MAIN_TABLE ? "main" : String.valueOf(table)))
        + (protocol == OPEN
            ? ""
            : " protocol " + PROTOCOLS.inverse().getOrDefault(protocol, String.valueOf(protocol)))
        + (blackhole ? " blackhole" : "");
  }
}
