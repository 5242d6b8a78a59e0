package org.jolsrd.daemon.plugin;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Lists;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.io.Shell;
import org.jolsrd.daemon.kernel.internal.MeshRoutes;
import org.jolsrd.daemon.kernel.internal.PolicyState.Uplink;
import org.jolsrd.daemon.kernel.internal.PolicyState.Verdict;
import org.jolsrd.daemon.kernel.internal.RuleLookup;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.HostRoute;
import org.jolsrd.netlink.HostTables;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;

/** olsrd_dyn_gw and dyn_gw_plain: announce networks while a route leads there and pings return. */
final class DynGw implements Plugin {
  private static final int PING_LIMIT_SECONDS = 15;

  /** Networks that stand or fall with some hosts; with no host, with their routes alone. */
  private static final class Group {
    final List<Address> hosts = new ArrayList<>();
    final List<Prefix> networks = new ArrayList<>();
    volatile boolean routed;
    volatile boolean answering;
    volatile boolean pinged;
  }

  private final Family family;
  private final List<Group> groups;
  private final Set<Prefix> networks;
  private final long checkNanos;
  private final long pingNanos;
  private final String pingCommand;
  private Set<HostRoute> seenBefore = Set.of();
  private Set<Prefix> offered = Set.of();
  private boolean hasSpoken;

  private DynGw(
      Family family, List<Group> groups, long checkNanos, long pingNanos, String pingCommand) {
    this.family = family;
    this.groups = groups;
    this.checkNanos = checkNanos;
    this.pingNanos = pingNanos;
    this.pingCommand = pingCommand;
    groups.stream()
        .filter(group -> group.networks.isEmpty())
        .forEach(group -> group.networks.add(Prefix.all(family)));
    networks =
        groups.stream().flatMap(group -> group.networks.stream()).collect(Collectors.toSet());
  }

  static Plugin plain(Config config) {
    return new DynGw(config.family(), List.of(new Group()), SECOND, SECOND, "");
  }

  static Plugin configure(Config config, Parameters parameters) throws ConfigException {
    List<Group> groups = new ArrayList<>(List.of(new Group()));
    List<Parameter> members = parameters.take(each -> each.isNamed("ping") || each.isNamed("hna"));
    // olsrd reads them from last to first, so a group is its networks and the hosts after them.
    for (Parameter member : Lists.reverse(members)) {
      if (member.isNamed("ping") && !groups.get(0).networks.isEmpty()) {
        groups.add(0, new Group());
      }
      if (member.isNamed("ping")) {
        groups.get(0).hosts.add(0, member.as(Type.ADDRESS));
      } else if (member.as(Type.ANY_NETWORK).address().family() == config.family()) {
        Prefix network = member.as(Type.ANY_NETWORK);
        if (!Address.parse(member.value().strip().split("[/\\s]", -1)[0])
            .equals(network.address())) {
          parameters.warn(member, "has host bits set, and is read as " + network);
        }
        groups.get(0).networks.add(network);
      } else {
        throw member.error("not an " + config.family() + " network");
      }
    }
    Type<Integer> seconds = Type.integer(1, 86_400);
    return new DynGw(
        config.family(),
        groups,
        parameters.get("checkinterval", Type.integer(10, 86_400_000), 1000) * MILLISECOND,
        parameters.get("pinginterval", seconds, parameters.get("interval", seconds, 5)) * SECOND,
        parameters.get("pingcmd", Type.STRING, "ping -c 1 -q %s"));
  }

  @Override
  public Closeable start(PluginHost host) throws IOException {
    HostTables kernel = new HostTables(family);
    offered = Set.of();
    hasSpoken = false;
    Periodic checks = new Periodic("dyn_gw", checkNanos, () -> check(host, kernel));
    Closeable pings =
        groups.stream().allMatch(group -> group.hosts.isEmpty())
            ? () -> {}
            : new Periodic("dyn_gw pings", pingNanos, this::ping);
    return () -> {
      pings.close();
      checks.close();
      kernel.close();
      host.tell(routing -> routing.setUplinks(List.of()));
      host.tell(routing -> routing.announcements().offer(Loop.nowNanos(), this, Set.of()));
    };
  }

  private void ping() throws IOException {
    for (Group group : groups) {
      boolean routed = group.routed;
      boolean answered = false;
      for (int i = 0; i < group.hosts.size() && routed && !answered; i++) {
        answered =
            Shell.succeeds(
                pingCommand.replace("%s", group.hosts.get(i).toString()), PING_LIMIT_SECONDS);
      }
      group.answering = answered;
      group.pinged |= routed;
    }
  }

  private void check(PluginHost host, HostTables kernel) throws IOException {
    List<HostRoute> present = kernel.routes(each -> networks.contains(each.route().destination()));
    Set<Integer> tunnels = present.isEmpty() ? Set.of() : MeshRoutes.tunnels(kernel);
    // Our own route into the mesh is no uplink. One that was replaced just now would look foreign.
    Set<HostRoute> foreign = host.ask(routing -> foreign(routing, present, tunnels));
    List<HostRoute> settled =
        foreign.stream()
            .filter(
                each -> seenBefore.contains(each) || offered.contains(each.route().destination()))
            .toList();
    seenBefore = foreign;
    RuleLookup lookup = new RuleLookup(settled.isEmpty() ? List.of() : kernel.rules(), settled);
    List<RuleLookup.Arrival> arrivals = host.ask(DynGw::arrivals);
    Map<Prefix, Uplink> uplinks = new TreeMap<>();
    Set<Prefix> wanted = new TreeSet<>();
    for (Group group : groups) {
      boolean routed = false;
      for (Prefix network : group.networks) {
        OptionalInt table = lookup.tableFor(network, arrivals);
        routed |= table.isPresent();
        if (table.isPresent() && (group.answering || group.hosts.isEmpty())) {
          wanted.add(network);
        }
        uplinks.put(network, uplink(network, table, lookup, wanted.contains(network)));
      }
      group.routed = routed;
    }
    List<Uplink> report = List.copyOf(uplinks.values());
    host.tell(routing -> routing.setUplinks(report));
    // After a restart the old offer stands until the first verdict, even if that is nothing.
    boolean decided =
        settled.size() == foreign.size()
            && groups.stream()
                .allMatch(group -> !group.routed || group.hosts.isEmpty() || group.pinged);
    if (hasSpoken ? !wanted.equals(offered) : decided) {
      hasSpoken = true;
      if (!wanted.equals(offered)) {
        Log.info("dyn_gw: offering {}", wanted.isEmpty() ? "nothing" : wanted);
      }
      offered = wanted;
      host.tell(routing -> routing.announcements().offer(Loop.nowNanos(), this, wanted));
    }
  }

  /** In the main table an uplink may look like a mesh route: ifupdown's are on the link, too. */
  private static Set<HostRoute> foreign(
      RoutingAccess routing, List<HostRoute> routes, Set<Integer> tunnels) {
    MeshRoutes mesh = MeshRoutes.of(routing.config(), routing.bindings().values());
    return routes.stream()
        .filter(
            each ->
                !routing.routes().isOurs(each.route())
                    && !tunnels.contains(each.route().interfaceIndex()))
        .filter(each -> each.route().table() == KernelRoute.MAIN_TABLE || !mesh.include(each))
        .collect(Collectors.toSet());
  }

  /** While no interface is up, only the rules for all interfaces count. */
  private static List<RuleLookup.Arrival> arrivals(RoutingAccess routing) {
    Address main = routing.mainAddress();
    return routing.bindings().isEmpty()
        ? List.of(new RuleLookup.Arrival("", List.of(main)))
        : routing.bindings().values().stream()
            .map(
                each ->
                    new RuleLookup.Arrival(
                        each.endpoint().device(), List.of(main, each.endpoint().address())))
            .toList();
  }

  private static Uplink uplink(
      Prefix network, OptionalInt table, RuleLookup lookup, boolean announced) {
    if (table.isPresent()) {
      return new Uplink(
          network, announced ? Verdict.ANNOUNCED : Verdict.NO_ANSWER, table.getAsInt());
    }
    OptionalInt unreached = lookup.anyTable(network);
    return new Uplink(
        network, unreached.isPresent() ? Verdict.NO_RULE : Verdict.NO_ROUTE, unreached.orElse(0));
  }
}
