package org.jolsrd.daemon.status;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.kernel.internal.gateway.TunnelStatus;
import org.jolsrd.daemon.node.NodeSnapshot;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.NeighborState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * The daemon at one moment. Immutable, and the source of every view.
 *
 * @param bindings by name, the interfaces that are up
 * @param names from the nameservice plugin
 * @param tunnel null unless SmartGateway is on and the kernel has tunnels
 */
public record Status(
    Config config,
    NodeSnapshot node,
    Map<String, Binding> bindings,
    Map<Address, String> names,
    Map<String, Long> counters,
    List<Complaint> complaints,
    @Nullable TunnelStatus tunnel) {
  public static final String VERSION =
      Objects.requireNonNullElse(
          Status.class.getPackage().getImplementationVersion(), "unpackaged");

  /**
   * Of a node without tunnels.
   *
   * @deprecated Use the canonical constructor.
   */
  @Deprecated(since = "0.3.0")
  @SuppressWarnings("InlineMeSuggester")
  public Status(
      Config config,
      NodeSnapshot node,
      Map<String, Binding> bindings,
      Map<Address, String> names,
      Map<String, Long> counters,
      List<Complaint> complaints) {
    this(config, node, bindings, names, counters, complaints, null);
  }

  public RouterSnapshot router() {
    return node.router();
  }

  /** By destination. */
  public List<Route> routes() {
    return router().routes().stream().sorted(Comparator.comparing(Route::destination)).toList();
  }

  /** Of each node that can be reached, the route to its main address. */
  public Map<Address, Route> nodeRoutes() {
    return router().routes().stream()
        .filter(route -> route.destination().equals(Prefix.host(route.originator())))
        .collect(Collectors.toMap(Route::originator, route -> route));
  }

  /** Those that can be reached, and this one. */
  public int nodeCount() {
    return nodeRoutes().size() + 1;
  }

  public long symmetricNeighborCount() {
    return router().neighbors().stream().filter(NeighborState::symmetric).count();
  }

  public Optional<Route> defaultRoute() {
    return router().routes().stream().filter(route -> route.destination().length() == 0).findAny();
  }

  /**
   * Where this node's own traffic leaves the mesh: the end of its tunnel, or of the default route.
   */
  public @Nullable Address gateway() {
    Address tunnelled = tunnel == null ? null : tunnel.choice().inUse();
    return tunnelled != null ? tunnelled : defaultRoute().map(Route::originator).orElse(null);
  }

  /** The address that a user means by an address or a name; null if the name is not known. */
  public @Nullable Address resolve(String word) {
    try {
      return Address.parse(word);
    } catch (IllegalArgumentException e) {
      String lower = word.toLowerCase(Locale.ROOT);
      // The suffix is each node's own choice, so any will do.
      return names.entrySet().stream()
          .filter(
              entry -> (lower + ".").startsWith(entry.getValue().toLowerCase(Locale.ROOT) + "."))
          .min(
              Comparator.<Map.Entry<Address, String>>comparingInt(
                      entry -> -entry.getValue().length())
                  .thenComparing(Map.Entry::getKey))
          .map(Map.Entry::getKey)
          .orElse(null);
    }
  }
}
