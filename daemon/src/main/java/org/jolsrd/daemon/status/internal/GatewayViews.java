package org.jolsrd.daemon.status.internal;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.kernel.internal.gateway.TunnelStatus;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.Candidate;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.State;
import org.jolsrd.daemon.node.internal.gateway.GatewayRules;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** What olsrctl and the info plugins show of the gateways. */
public record GatewayViews(Status status) {
  /** A node that makes no tunnels lists the uplinks all the same, and uses the nearest. */
  public GatewayReport report() {
    TunnelStatus tunnel = status.tunnel();
    if (tunnel != null) {
      return tunnel.choice();
    }
    GatewayRules rules = new GatewayRules(status.config());
    Map<Address, Route> routes = status.nodeRoutes();
    List<Candidate> candidates = new ArrayList<>();
    for (Announced<Gateway> each : Stock.gateways(status)) {
      Offer offer = new Offer(each.originator(), each.item(), routes.get(each.originator()));
      State state =
          Stock.isSelected(status, offer.node())
              ? State.IN_USE
              : offer.route() == null ? State.UNUSABLE : State.USABLE;
      candidates.add(
          new Candidate(
              offer,
              rules.cost(offer),
              state,
              offer.route() == null ? "there is no route to it" : ""));
    }
    candidates.sort(Comparator.comparingDouble(Candidate::cost));
    return new GatewayReport(
        null,
        status.config().get(Global.SMART_GATEWAY)
            ? "the kernel makes no tunnels"
            : "SmartGateway is off",
        candidates);
  }

  /** The gateway at the other end of the tunnel. */
  public Optional<Candidate> tunnelled() {
    TunnelStatus tunnel = status.tunnel();
    return tunnel == null
        ? Optional.empty()
        : tunnel.choice().candidates().stream()
            .filter(each -> each.state() == State.IN_USE)
            .findAny();
  }

  /** An adopted gateway has no speeds until its next HNA. */
  public static Gateway uplink(Offer offer) {
    boolean ipv4 = offer.node().family() == Family.IPV4;
    return Objects.requireNonNullElse(offer.uplink(), new Gateway(0, 0, ipv4, false, !ipv4, null));
  }

  /** olsrd's "selectable". */
  public boolean isSelectable(Offer offer) {
    return status.tunnel() == null
        ? offer.route() != null
        : new GatewayRules(status.config()).obstacle(offer) == null;
  }

  /** The answer to olsrctl gateways. Its keys are part of the public interface. */
  void write(Json json) {
    GatewayReport report = report();
    TunnelStatus tunnel = status.tunnel();
    Prefix internet = Gateway.internet(status.config().family());
    Address plain =
        status.router().routes().stream()
            .filter(route -> route.destination().equals(internet))
            .findAny()
            .or(status::defaultRoute)
            .map(Route::originator)
            .orElse(null);
    json.object(
        () -> {
          address(json, "gateway", report.inUse());
          json.put("tunnel", tunnel == null ? null : tunnel.device())
              .put("reason", report.reason());
          address(json, "plain_gateway", plain);
          json.name("candidates").objects(report.candidates(), each -> candidate(json, each));
        });
  }

  private void candidate(Json json, Candidate candidate) {
    Gateway uplink = candidate.offer().uplink();
    Route route = candidate.offer().route();
    address(json, "address", candidate.offer().node());
    json.put("state", Text.lower(candidate.state()))
        .put("hops", route == null ? null : Integer.valueOf(route.hops()));
    cost(json, "path_cost", route == null ? Double.NaN : (double) route.cost() / Metric.UNIT_COST);
    // Unweighed, olsrd's cost is the path's in 1024ths.
    boolean weighed = status.config().get(Global.SGW_DIVIDER_ETX) != 0;
    cost(json, "cost", candidate.cost() / (weighed ? 1 : Metric.UNIT_COST));
    json.put("uplink_kbps", uplink == null ? null : Integer.valueOf(uplink.upKbps()))
        .put("downlink_kbps", uplink == null ? null : Integer.valueOf(uplink.downKbps()))
        .put("nat", uplink == null ? null : Boolean.valueOf(uplink.nat()))
        .put("prefix", uplink == null ? null : uplink.prefix())
        .put("note", Strings.emptyToNull(candidate.note()));
  }

  private static void cost(Json json, String key, double cost) {
    if (Double.isFinite(cost)) {
      json.put(key, cost, 3);
    } else {
      json.put(key, null);
    }
  }

  private void address(Json json, String key, @Nullable Address address) {
    json.put(key, address).put(key + "_name", address == null ? null : status.names().get(address));
  }
}
