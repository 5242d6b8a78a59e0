package org.jolsrd.daemon.status.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jolsrd.daemon.kernel.internal.PolicyState;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.StatusSource;
import org.jolsrd.daemon.status.Views;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.RadioLink;
import org.jspecify.annotations.Nullable;

/** The questions that change nothing. Not for the routing loop, which they may wait for. */
public final class StatusQueries {
  /** What is too large to copy into every snapshot. */
  public interface LiveState {
    Collection<KernelRoute> wantedRoutes();

    PolicyState policy();

    @Nullable SnrMap map(String interfaceName, MacAddress station);

    List<Rate> rates(String interfaceName, MacAddress station);

    @Nullable DlepState dlep(String interfaceName);
  }

  private final StatusSource source;
  private final LiveState live;

  public StatusQueries(StatusSource source, LiveState live) {
    this.source = source;
    this.live = live;
  }

  /** The argument is empty if there is none. */
  public String answer(String command, String argument) throws QueryException, IOException {
    Status status = source.get();
    Json json = new Json(false);
    Views views = new Views(status, json);
    switch (command) {
      case "status" -> views.summary();
      case "neighbors" -> views.neighbors();
      case "links" -> views.links();
      case "topology" -> views.topology();
      case "hna" -> views.networks();
      case "policy" -> new PolicyView(status, live.policy()).write(json);
      case "gateways" -> new GatewayViews(status).write(json);
      case "interfaces" -> views.interfaces();
      case "dlep" -> new DlepReport(status, live).write(json);
      case "counters" -> views.counters();
      case "routes" -> {
        Map<Prefix, String> disagreements = disagreements(status);
        views.routes(
            matching(status, argument),
            destination -> disagreements.getOrDefault(destination, "ok"));
      }
      case "path" -> views.path(routeTo(status, argument));
      case "snr-map", "snr-map-all" -> {
        LinkState link = radioLink(status, argument);
        views.snrMap(
            link,
            map(status, link),
            live.rates(link.interfaceName(), mac(status, link)),
            command.equals("snr-map-all"));
      }
      case "export-maps" -> {
        LinkState link = radioLink(status, argument);
        String text = new StoredMaps(null, Map.of(mac(status, link), map(status, link))).write();
        json.object(() -> json.put("maps", text));
      }
      case "doctor" ->
          json.objects(
              findings(status),
              finding ->
                  json.put("severity", Text.lower(finding.severity()))
                      .put("problem", finding.problem())
                      .put("cure", finding.cure()));
      default -> throw new QueryException("the daemon does not know this command");
    }
    return json.toString();
  }

  private List<Doctor.Finding> findings(Status status) throws IOException {
    List<Doctor.Finding> findings =
        new ArrayList<>(new Doctor(status, disagreements(status)).findings());
    findings.addAll(new PolicyView(status, live.policy()).findings());
    if (status.bindings().keySet().stream().anyMatch(status.config()::usesDlep)) {
      findings.addAll(new DlepReport(status, live).findings());
    }
    return findings;
  }

  /** The destinations whose route the kernel lacks, or has a better-ranked one for. */
  private Map<Prefix, String> disagreements(Status status) throws IOException {
    Map<Prefix, KernelRoute> wanted =
        live.wantedRoutes().stream()
            .collect(Collectors.toMap(KernelRoute::destination, route -> route));
    Map<Prefix, String> verdicts = new TreeMap<>();
    wanted.keySet().forEach(destination -> verdicts.put(destination, "missing"));
    try (Rtnetlink kernel = new Rtnetlink(status.config().family())) {
      for (KernelRoute route : kernel.routes(each -> wanted.containsKey(each.destination()))) {
        KernelRoute ours = requireNonNull(wanted.get(route.destination()));
        if (route.equals(ours)) {
          verdicts.remove(route.destination(), "missing");
        } else if (route.table() == ours.table() && route.metric() <= ours.metric()) {
          verdicts.put(route.destination(), "overridden");
        }
      }
    }
    return verdicts;
  }

  /** For a prefix the routes inside it, and for an address those that cover it. */
  private static List<Route> matching(Status status, String filter) throws QueryException {
    if (filter.isEmpty()) {
      return status.routes();
    }
    Predicate<Prefix> test;
    if (filter.contains("/")) {
      Prefix within = prefix(filter);
      test =
          destination ->
              destination.length() >= within.length() && within.contains(destination.address());
    } else {
      Address address = address(status, filter);
      test = destination -> destination.contains(address);
    }
    List<Route> routes =
        status.routes().stream().filter(route -> test.test(route.destination())).toList();
    if (routes.isEmpty()) {
      throw new QueryException("no route matches " + filter);
    }
    return routes;
  }

  private static Route routeTo(Status status, String word) throws QueryException {
    if (!word.contains("/") && address(status, word).equals(status.router().mainAddress())) {
      throw new QueryException(word + " is this node");
    }
    Comparator<Route> narrowness = Comparator.comparingInt(route -> route.destination().length());
    return word.contains("/")
        ? Collections.min(matching(status, word), narrowness)
        : Collections.max(matching(status, word), narrowness);
  }

  private static Prefix prefix(String word) throws QueryException {
    try {
      return Prefix.parse(word);
    } catch (IllegalArgumentException e) {
      throw new QueryException(String.valueOf(e.getMessage()));
    }
  }

  private static Address address(Status status, String word) throws QueryException {
    Address address = status.resolve(word);
    if (address == null) {
      throw new QueryException("'" + word + "' is neither an address nor a known name");
    }
    return address;
  }

  /** A neighbour may be given by any of its addresses, its name or its MAC address. */
  public static LinkState radioLink(Status status, String word) throws QueryException {
    Address address = status.resolve(word);
    return status.node().radioLinks().entrySet().stream()
        .filter(entry -> entry.getValue().origin() != RadioLink.Origin.DLEP)
        .filter(
            entry ->
                entry.getKey().remote().equals(address)
                    || entry.getKey().neighbor().equals(address)
                    || entry.getValue().mac().toString().equalsIgnoreCase(word))
        .map(Map.Entry::getKey)
        .min(
            Comparator.comparing((LinkState link) -> !link.remote().equals(address))
                .thenComparing(LinkState::interfaceName))
        .orElseThrow(
            () ->
                new QueryException(
                    "'" + word + "' is no neighbour with radio data; olsrctl links lists them"));
  }

  public static MacAddress mac(Status status, LinkState link) {
    return requireNonNull(status.node().radioLinks().get(link)).mac();
  }

  private SnrMap map(Status status, LinkState link) {
    return Objects.requireNonNullElseGet(
        live.map(link.interfaceName(), mac(status, link)), SnrMap::new);
  }
}
