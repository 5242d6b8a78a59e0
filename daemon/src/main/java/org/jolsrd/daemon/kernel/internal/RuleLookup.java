package org.jolsrd.daemon.kernel.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jolsrd.netlink.HostRoute;
import org.jolsrd.netlink.HostRule;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/**
 * Follows the policy rules as Linux's fib_rules_lookup would for an ordinary packet from the mesh.
 * The kernel cannot be asked: it would answer with the mesh's own route, which goes once this node
 * announces the network.
 *
 * @param routes the host's own, without the mesh's
 */
public record RuleLookup(List<HostRule> rules, List<HostRoute> routes) {
  /**
   * Where packets from the mesh come in.
   *
   * @param near addresses of this node's; a source is taken to be in any network that holds one
   */
  public record Arrival(String device, List<Address> near) {}

  /** The table whose route takes the mesh's packets to a network, if they get to one. */
  public OptionalInt tableFor(Prefix network, List<Arrival> arrivals) {
    for (Arrival arrival : arrivals) {
      OptionalInt table = follow(network, arrival);
      if (table.isPresent()) {
        return table;
      }
    }
    // A firewall may mark the mesh's packets for a way round. olsrd would announce, so doubt does.
    return forwards(KernelRoute.MAIN_TABLE, network)
            && rules.stream().anyMatch(rule -> mayLeadTo(rule, network, arrivals))
        ? OptionalInt.of(KernelRoute.MAIN_TABLE)
        : OptionalInt.empty();
  }

  /** Any table with a route that forwards to the network. */
  public OptionalInt anyTable(Prefix network) {
    return routes.stream()
        .filter(
            each ->
                each.action() == HostRoute.Action.FORWARD
                    && each.route().destination().equals(network))
        .mapToInt(each -> each.route().table())
        .findFirst();
  }

  private OptionalInt follow(Prefix network, Arrival arrival) {
    long resumeAt = 0;
    for (HostRule rule : rules) {
      if (Integer.toUnsignedLong(rule.priority()) < resumeAt || !matches(rule, network, arrival)) {
        continue;
      }
      HostRoute.Action found =
          switch (rule.action()) {
            case LOOK_UP ->
                best(rule.target(), network).map(HostRoute::action).orElse(HostRoute.Action.THROW);
            case DROP -> HostRoute.Action.DROP;
            case GO_TO, NOTHING -> HostRoute.Action.THROW;
          };
      if (found == HostRoute.Action.DROP) {
        return OptionalInt.empty();
      }
      if (found == HostRoute.Action.FORWARD && network.length() > rule.suppressLength()) {
        return OptionalInt.of(rule.target());
      }
      // The kernel passes over a jump to a priority that no rule has.
      if (rule.action() == HostRule.Action.GO_TO
          && rules.stream().anyMatch(each -> each.priority() == rule.target())) {
        resumeAt = Integer.toUnsignedLong(rule.target());
      }
    }
    return OptionalInt.empty();
  }

  private static boolean matches(HostRule rule, Prefix network, Arrival arrival) {
    boolean matches =
        comesBy(rule, arrival)
            && covers(rule, network)
            && !rule.selective()
            && isFromMesh(rule, arrival);
    return matches != rule.inverted();
  }

  /**
   * Whether a rule is for some of the mesh's packets, though not for all, and may get them there.
   */
  private boolean mayLeadTo(HostRule rule, Prefix network, List<Arrival> arrivals) {
    return (rule.action() == HostRule.Action.GO_TO
            || (rule.action() == HostRule.Action.LOOK_UP && forwards(rule.target(), network)))
        && covers(rule, network)
        && !rule.from().isHost()
        && arrivals.stream()
            .anyMatch(each -> comesBy(rule, each) && (rule.selective() || !isFromMesh(rule, each)));
  }

  private static boolean comesBy(HostRule rule, Arrival arrival) {
    return rule.incomingInterface() == null || rule.incomingInterface().equals(arrival.device);
  }

  private static boolean covers(HostRule rule, Prefix network) {
    return rule.to().length() <= network.length() && rule.to().contains(network.address());
  }

  /** A rule for one address alone is for the host's own packets. */
  private static boolean isFromMesh(HostRule rule, Arrival arrival) {
    return !rule.from().isHost() && arrival.near.stream().anyMatch(rule.from()::contains);
  }

  private boolean forwards(int table, Prefix network) {
    return best(table, network)
        .filter(route -> route.action() == HostRoute.Action.FORWARD)
        .isPresent();
  }

  private Optional<HostRoute> best(int table, Prefix network) {
    return routes.stream()
        .filter(each -> each.route().table() == table && each.route().destination().equals(network))
        .min(Comparator.comparingLong(each -> Integer.toUnsignedLong(each.route().metric())));
  }
}
