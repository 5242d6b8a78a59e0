package org.jolsrd.daemon.plugin.info;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.kernel.internal.gateway.TunnelStatus;
import org.jolsrd.daemon.node.internal.gateway.GatewayRules;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.status.internal.GatewayViews;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** The sections of jsoninfo that show the mesh. */
record JsonTables(Status status, Json json) {
  void neighbors(String key, boolean listTwoHops) {
    Map<Address, Long> linkCounts =
        status.router().links().stream()
            .collect(Collectors.groupingBy(LinkState::neighbor, Collectors.counting()));
    json.name(key)
        .objects(
            status.router().neighbors(),
            neighbor -> {
              json.put("ipAddress", neighbor.address())
                  .put("symmetric", neighbor.symmetric())
                  .put("willingness", neighbor.willingness())
                  .put("isMultiPointRelay", neighbor.mpr())
                  .put("wasMultiPointRelay", neighbor.mpr())
                  .put("multiPointRelaySelector", neighbor.mprSelector())
                  .put("skip", false)
                  .put("neighbor2nocov", 0)
                  .put("linkcount", linkCounts.get(neighbor.address()));
              if (listTwoHops) {
                json.name("twoHopNeighbors").array(neighbor.twoHops(), json::value);
              }
              json.put("twoHopNeighborCount", neighbor.twoHops().size());
            });
  }

  void links() {
    json.name("links")
        .objects(
            status.router().links(),
            link -> {
              String state =
                  switch (link.type()) {
                    case SYM -> "SYMMETRIC";
                    case ASYM -> "ASYMMETRIC";
                    case LOST, UNSPEC -> "LOST";
                  };
              json.put("localIP", link.local())
                  .put("remoteIP", link.remote())
                  .put("olsrInterface", link.interfaceName())
                  .put("ifName", link.interfaceName())
                  .put("validityTime", remaining(link.expiresNanos()))
                  .put("symmetryTime", remaining(link.symmetricUntilNanos()))
                  .put("asymmetryTime", 0)
                  .put("vtime", link.validityNanos() / MILLISECOND)
                  .put("currentLinkStatus", state)
                  .put("previousLinkStatus", state)
                  .put("hysteresis", 0, 6)
                  .put("pending", false)
                  .putAll(0, "lostLinkTime helloTime lastHelloTime")
                  .put("seqnoValid", false)
                  .put("seqno", 0)
                  .put("lossHelloInterval", link.helloNanos() / MILLISECOND)
                  .put("lossTime", 0)
                  .put(
                      "lossMultiplier",
                      Math.round(
                          65_536
                              * status
                                  .config()
                                  .interfaceNamed(link.interfaceName())
                                  .multiplier(link.remote())))
                  .put(
                      "linkCost",
                      Stock.isInfinite(status, link.cost())
                          ? Metric.INFINITE_COST
                          : Stock.cost(status, link.cost()),
                      6);
              qualities(Stock.hasQuality(status) ? link.lq() : 0, link.nlq());
            });
  }

  void routes() {
    json.name("routes")
        .objects(
            status.routes(),
            route ->
                json.put("destination", route.destination().address())
                    .put("genmask", route.destination().length())
                    .put("gateway", route.nextHop())
                    .put("metric", route.hops())
                    .put("etx", Stock.cost(status, route.cost()), 6)
                    .put("rtpMetricCost", Stock.cost(status, route.cost()), 6)
                    .put("networkInterface", route.interfaceName()));
  }

  void networks() {
    json.name("hna")
        .objects(
            Stock.networks(status),
            network ->
                json.put("gateway", network.originator())
                    .put("destination", network.item().address())
                    .put("genmask", network.item().length())
                    .put("validityTime", remaining(network.expiresNanos())));
  }

  void aliases() {
    json.name("mid")
        .objects(
            Stock.aliases(status).entrySet(),
            node -> {
              json.name("main")
                  .object(
                      () ->
                          json.put("ipAddress", node.getKey())
                              .put(
                                  "validityTime",
                                  remaining(node.getValue().get(0).expiresNanos())));
              json.name("aliases")
                  .objects(
                      node.getValue(),
                      alias ->
                          json.put("ipAddress", alias.item())
                              .put("validityTime", remaining(alias.expiresNanos())));
            });
  }

  void topology() {
    Map<Address, Route> routes = status.nodeRoutes();
    json.name("topology")
        .objects(
            Stock.edges(status),
            edge -> {
              Route route = routes.get(edge.from());
              json.put("lastHopIP", edge.from())
                  .put(
                      "pathCost",
                      edge.from().equals(status.router().mainAddress()) ? 0 : pathCost(route),
                      6)
                  .put("validityTime", remaining(edge.expiresNanos()))
                  .putAll(0, "refCount msgSeq msgHops")
                  .put("hops", route == null ? 0 : route.hops())
                  .putAll(0, "ansn tcIgnored errSeq")
                  .put("errSeqValid", false)
                  .put("destinationIP", edge.to())
                  .put("tcEdgeCost", Stock.cost(status, edge.cost()), 6)
                  .put("ansnEdge", 0);
              qualities(edge.lq(), edge.nlq());
            });
  }

  void gateways() {
    Map<Address, Route> routes = status.nodeRoutes();
    json.name("gateways")
        .object(
            () -> {
              gateways("ipv4", Gateway::ipv4, routes);
              gateways("ipv6", Gateway::ipv6, routes);
            });
  }

  private void gateways(String key, Predicate<Gateway> offers, Map<Address, Route> routes) {
    json.name(key)
        .objects(
            Stock.gateways(status).stream().filter(each -> offers.test(each.item())).toList(),
            each ->
                gateway(
                    new Offer(each.originator(), each.item(), routes.get(each.originator())),
                    remaining(each.expiresNanos())));
  }

  private void gateway(Offer offer, long remainingMillis) {
    Gateway gateway = GatewayViews.uplink(offer);
    Route route = offer.route();
    Prefix prefix =
        Objects.requireNonNullElse(gateway.prefix(), Prefix.all(status.config().family()));
    double cost = new GatewayRules(status.config()).cost(offer);
    json.put("selected", Stock.isSelected(status, offer.node()))
        .put("selectable", new GatewayViews(status).isSelectable(offer))
        .put("originator", offer.node())
        .put("prefix", prefix.address())
        .put("prefixLen", prefix.length())
        .put("uplink", gateway.upKbps())
        .put("downlink", gateway.downKbps())
        .put("cost", Double.isFinite(cost) ? cost : (double) Stock.BROKEN_ROUTE_COST, 6)
        .put("IPv4", gateway.ipv4())
        .put("IPv4-NAT", gateway.nat())
        .put("IPv6", gateway.ipv6())
        .put("expireTime", remainingMillis)
        .put("cleanupTime", 0)
        .put("pathcost", pathCost(route), 6)
        .put("hops", route == null ? 0 : route.hops());
  }

  void tunnels() {
    json.name("sgw")
        .object(
            () -> {
              json.putEmptyArray("egress");
              tunnels("ipv4", Family.IPV4);
              tunnels("ipv6", Family.IPV6);
            });
  }

  private void tunnels(String key, Family family) {
    Config config = status.config();
    TunnelStatus tunnel = status.tunnel();
    if (tunnel == null || family != config.family()) {
      json.putEmptyArray(key);
      return;
    }
    json.name(key)
        .objects(
            new GatewayViews(status).tunnelled().stream().toList(),
            used -> {
              Address node = used.offer().node();
              gateway(
                  used.offer(),
                  Stock.gateways(status).stream()
                      .filter(each -> each.originator().equals(node))
                      .mapToLong(each -> remaining(each.expiresNanos()))
                      .sum());
              json.put("destination", node)
                  .put("tunnel", tunnel.device())
                  .put("tableNr", RouteShape.table(config, Global.RT_TABLE_TUNNEL))
                  .put(
                      "ruleNr",
                      Math.max(0, RouteShape.priority(config, Global.RT_TABLE_TUNNEL_PRIORITY)))
                  .put("bypassRuleNr", 0);
            });
  }

  private double pathCost(@Nullable Route route) {
    return route == null ? Stock.BROKEN_ROUTE_COST : Stock.cost(status, route.cost());
  }

  private void qualities(int lq, int nlq) {
    json.put("linkQuality", Stock.quality(lq), 6).put("neighborLinkQuality", Stock.quality(nlq), 6);
  }

  private long remaining(long expiresNanos) {
    return Stock.remainingMillis(status, expiresNanos);
  }
}
