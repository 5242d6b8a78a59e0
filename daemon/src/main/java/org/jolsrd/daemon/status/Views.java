package org.jolsrd.daemon.status;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.config.Policy;
import org.jolsrd.daemon.config.internal.ReceiveRule;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lqe.MapLearner;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.sensing.internal.Delay;
import org.jspecify.annotations.Nullable;

/** The JSON that olsrctl and the status page show. Its keys are part of the public interface. */
public record Views(Status status, Json json) {
  public void summary() {
    RouterSnapshot router = status.router();
    json.object(
        () -> {
          address("address", router.mainAddress())
              .put("version", Status.VERSION)
              .put("pid", ProcessHandle.current().pid())
              .put("uptime_seconds", router.nowNanos() / SECOND)
              .put(
                  "algorithm",
                  router.metric() == Metric.HOP_COUNT
                      ? "hop_count"
                      : Text.lower(status.config().get(Global.LQ_ALGORITHM)))
              .put("interfaces_up", status.bindings().size())
              .put("neighbors", status.symmetricNeighborCount())
              .put("nodes", status.nodeCount())
              .put("routes", router.routes().size())
              .put("gateway", status.gateway());
          reference();
        });
  }

  /** Null under olsrd's own algorithms, which have no reference rate. */
  private void reference() {
    ReferenceState reference = status.node().reference();
    boolean used = status.config().usesSnr();
    Address from = reference.from();
    json.put("reference_mbps", used ? Double.valueOf(reference.rate().mbps()) : null)
        .put("reference_source", used ? Text.lower(reference.source()) : null)
        .put("reference_from", from)
        .put("reference_from_name", from == null ? null : status.names().get(from));
  }

  /** The kernel's side of each route is asked of a function, which may not know. */
  public void routes(List<Route> routes, Function<Prefix, @Nullable String> kernel) {
    json.objects(
        routes,
        route -> {
          json.put("destination", route.destination())
              .put(
                  "destination_name",
                  route.destination().isHost()
                      ? status.names().get(route.destination().address())
                      : null);
          address("next_hop", route.nextHop()).put("interface", route.interfaceName());
          address("originator", route.originator()).put("hops", route.hops());
          pathCost("cost", route.cost()).put("kernel", kernel.apply(route.destination()));
        });
  }

  public void neighbors() {
    json.objects(
        status.router().neighbors(),
        neighbor ->
            address("address", neighbor.address())
                .put("symmetric", neighbor.symmetric())
                .put("mpr", neighbor.mpr())
                .put("mpr_selector", neighbor.mprSelector())
                .put("willingness", neighbor.willingness())
                .name("two_hops")
                .array(neighbor.twoHops(), json::value));
  }

  public void links() {
    json.objects(status.router().links(), this::link);
  }

  private void link(LinkState link) {
    json.put("interface", link.interfaceName())
        .put("local", link.local())
        .put("remote", link.remote());
    address("neighbor", link.neighbor()).put("state", Text.lower(link.type()));
    qualities(link.lq(), link.nlq(), link.cost());
    // The cost is R times the reference rate.
    json.put(
        "r",
        link.cost() >= Metric.INFINITE_COST || !status.config().usesSnr()
            ? null
            : new BigDecimal(
                Text.fixed(
                    link.cost() / status.node().reference().rate().mbps() / Metric.UNIT_COST, 5)));
    Price price = price(link);
    Transmission ours = price.transmission();
    RadioLink radio = price.source().isRadio() ? status.node().radioLinks().get(link) : null;
    json.put("mac", radio == null || radio.mac().bits() == 0 ? null : radio.mac())
        .put(
            "snr_db",
            radio == null || Double.isNaN(radio.snrDb()) ? null : fixed(radio.snrDb(), 1));
    if (ours != null && price.source().isRadio()) {
      json.put("rate_mbps", ours.rate().mbps(), 1).put("delivery", ours.delivery(), 3);
    } else {
      json.put("rate_mbps", ours == null ? null : Double.valueOf(ours.rate().mbps()))
          .put("delivery", null);
    }
    json.put("bootstrap", radio == null ? null : radio.bootstrapShare())
        .put("origin", Text.lower(price.source()));
    json.put(
        "reception",
        link.reception().isPresent()
            ? new BigDecimal(Text.fixed(link.reception().getAsDouble(), 3))
            : null);
    Delay delay = price.delay();
    json.put("rate_name", name(radioRate(link)))
        .put("rtt_ms", delay == null ? null : fixed(delay.rttMicros() / 1000.0, 1))
        .put("rtt_cost", delay == null ? null : fixed(delay.cost(), 3));
  }

  private Price price(LinkState link) {
    Price price =
        status.node().reference().prices().get(new Price.Link(link.interfaceName(), link.remote()));
    RadioLink radio = status.node().radioLinks().get(link);
    return price != null ? price : radio != null ? Price.of(radio) : Price.RECEPTION;
  }

  /** Null without radio data, and where a stated rate overrides it. */
  private @Nullable Rate radioRate(LinkState link) {
    Price price = price(link);
    return price.source().isRadio() && price.transmission() != null
        ? price.transmission().rate()
        : null;
  }

  private static BigDecimal fixed(double value, int decimals) {
    return new BigDecimal(Text.fixed(value, decimals));
  }

  public void topology() {
    json.objects(
        status.router().edges().stream()
            .sorted(Comparator.comparing(EdgeState::from).thenComparing(EdgeState::to))
            .toList(),
        edge -> {
          address("from", edge.from());
          address("to", edge.to()).put("mutual", edge.mutual());
          qualities(edge.lq(), edge.nlq(), edge.cost());
        });
  }

  public void networks() {
    Set<List<Object>> used =
        status.router().routes().stream()
            .map(route -> List.<Object>of(route.destination(), route.originator()))
            .collect(Collectors.toSet());
    Map<Address, Gateway> gateways =
        status.router().gateways().stream()
            .collect(Collectors.toMap(Announced::originator, Announced::item));
    List<ReceiveRule> filter = status.config().get(Policy.FILTER);
    json.objects(
        Stock.networks(status),
        network -> {
          boolean own = network.originator().equals(status.router().mainAddress());
          Gateway gateway =
              Gateway.isInternet(network.item()) ? gateways.get(network.originator()) : null;
          json.put("network", network.item());
          address("originator", network.originator())
              .put("used", own || used.contains(List.of(network.item(), network.originator())))
              .put(
                  "expires_seconds",
                  own
                      ? null
                      : Long.valueOf(Stock.remainingMillis(status, network.expiresNanos()) / 1000))
              .put("uplink_kbps", gateway == null ? null : Integer.valueOf(gateway.upKbps()))
              .put("downlink_kbps", gateway == null ? null : Integer.valueOf(gateway.downKbps()))
              .put(
                  "refused",
                  !own
                      && !filter.isEmpty()
                      && ReceiveRule.refuse(filter, network.originator(), network.item()));
        });
  }

  public void interfaces() {
    json.objects(
        status.config().interfaces(),
        each -> {
          String block = InterfacePatterns.blockName(each);
          Binding up = status.bindings().get(each.name());
          RadioLevel level = status.node().radios().getOrDefault(each.name(), RadioLevel.NONE);
          json.put("name", each.name())
              .put("up", up != null)
              .put("address", up == null ? null : up.endpoint().address())
              .put("destination", up == null ? null : up.endpoint().destination())
              .put("mode", Text.lower(each.mode()))
              .put(
                  "links",
                  status.router().links().stream()
                      .filter(link -> link.interfaceName().equals(each.name()))
                      .count())
              .put("radio_level", level.number())
              .put("radio", Text.lower(level))
              .put("rate_control", Text.lower(each.options().get(PerInterface.RATE_CONTROL)))
              .put(
                  "estimator",
                  level == RadioLevel.NONE
                      ? null
                      : Text.lower(status.config().radioSettings(each.name()).method()))
              .put(
                  "authentication",
                  !each.options().isSet(PerInterface.AUTH_KEY_FILE)
                      ? "off"
                      : each.isPermissive() ? "permissive" : "required")
              .put("pattern", InterfacePatterns.isPattern(block) ? block : null);
        });
  }

  public void counters() {
    json.object(() -> status.counters().forEach(json::put));
  }

  public void path(Route route) {
    PathFinder finder = new PathFinder(status.router());
    List<EdgeState> best = finder.pathOf(route);
    List<EdgeState> next = finder.nextBest(route, best);
    json.object(
        () -> {
          json.put("destination", route.destination());
          pathCost("cost", route.cost()).name("hops");
          hops(best);
          firstHopRate(route);
          json.name("next_best");
          if (next.isEmpty()) {
            json.value(null);
          } else {
            json.object(
                () -> {
                  pathCost("cost", PathFinder.cost(next));
                  pathCost("dearer_by", PathFinder.cost(next) - route.cost()).name("hops");
                  hops(next);
                });
          }
        });
  }

  /** Other nodes advertise only costs, so no later hop's rate is known. */
  private void firstHopRate(Route route) {
    Rate rate =
        status.router().links().stream()
            .filter(
                link ->
                    link.remote().equals(route.nextHop())
                        && link.interfaceName().equals(route.interfaceName()))
            .findAny()
            .map(this::radioRate)
            .orElse(null);
    json.put("first_hop_rate_mbps", rate == null ? null : Double.valueOf(rate.mbps()))
        .put("first_hop_rate_name", name(rate));
  }

  private void hops(List<EdgeState> path) {
    EdgeState bottleneck = path.stream().max(Comparator.comparingInt(EdgeState::cost)).orElse(null);
    json.objects(
        path,
        edge -> {
          address("from", edge.from());
          address("to", edge.to());
          pathCost("cost", edge.cost()).put("bottleneck", edge.equals(bottleneck));
        });
  }

  /**
   * A map as the daemon reads it, with how many frames each cell rests on.
   *
   * @deprecated It shows only the rates of 802.11b/g.
   */
  @Deprecated(since = "0.3.0")
  @SuppressWarnings("InlineMeSuggester")
  public void snrMap(LinkState link, SnrMap map) {
    snrMap(link, map, RateTable.RATES, false);
  }

  /**
   * With the HT, VHT and HE rates among those that the link may use. They can be hundreds, so only
   * those of the width and guard interval in use are given, unless all are asked for.
   */
  public void snrMap(LinkState link, SnrMap map, List<Rate> usable, boolean all) {
    MapLearner reader =
        new MapLearner(map, status.config().radioSettings(link.interfaceName()).remedies(), 0);
    RadioLink radio = status.node().radioLinks().get(link);
    Rate inUse = radio == null ? RateTable.RATES.get(0) : radio.transmission().rate();
    List<Rate> named = usable.stream().filter(rate -> !rate.isLegacy()).toList();
    Rate like = inUse.isLegacy() && !named.isEmpty() ? named.get(0) : inUse;
    List<Rate> shown =
        named.stream()
            .filter(
                rate ->
                    all
                        || (rate.widthMhz() == like.widthMhz()
                            && rate.guardNanos() == like.guardNanos()))
            .sorted(
                Comparator.comparing(Rate::format)
                    .thenComparingInt(Rate::widthMhz)
                    .thenComparing(Rate::hasShortGuard)
                    .thenComparingInt(Rate::streams))
            .toList();
    Consumer<Rate> row =
        rate -> {
          Rate onAir = rate.onChannel(inUse.widthMhz());
          json.put("rate_mbps", onAir.mbps())
              .put("rate_name", name(rate))
              .put("usable", usable.contains(rate))
              .put("in_use", radio != null && onAir.equals(inUse));
          cells(reader, rate);
        };
    json.object(
        () -> {
          json.name("link").object(() -> link(link));
          json.put("first_snr_db", SnrMap.MIN_DB)
              .name("rates")
              .objects(RateTable.RATES, row)
              .name("named_rates")
              .objects(shown, row)
              .put("named_rates_left_out", named.size() - shown.size());
        });
  }

  private void cells(MapLearner reader, Rate rate) {
    List<Integer> snrs = IntStream.rangeClosed(SnrMap.MIN_DB, SnrMap.MAX_DB).boxed().toList();
    json.name("delivery")
        .array(snrs, db -> json.value(Math.round(1000 * reader.delivery(rate, db)) / 1000.0))
        .name("frames")
        .array(snrs, db -> json.value(Math.round(reader.map().frames(rate, db))));
  }

  /** A legacy rate has no name but its speed. */
  private static @Nullable String name(@Nullable Rate rate) {
    return rate == null || rate.isLegacy() ? null : rate.toString();
  }

  private Json address(String key, Address address) {
    return json.put(key, address).put(key + "_name", status.names().get(address));
  }

  /** An infinite cost is null. */
  private void qualities(int lq, int nlq, int cost) {
    json.put("lq", lq / 255.0, 3).put("nlq", nlq / 255.0, 3);
    if (cost >= Metric.INFINITE_COST) {
      json.put("cost", null);
    } else {
      pathCost("cost", cost);
    }
  }

  private Json pathCost(String key, long cost) {
    return json.put(key, (double) cost / Metric.UNIT_COST, 3);
  }
}
