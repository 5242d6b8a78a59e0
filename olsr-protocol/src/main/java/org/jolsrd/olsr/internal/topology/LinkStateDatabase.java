package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Effects;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.internal.local.SpfThrottle;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;

/** What the mesh has told us by TC, MID and HNA. */
public final class LinkStateDatabase {
  /** A network that has moved to another part of its originator's HNA is back by then. */
  private static final long RETIRED_NANOS = 3 * SECOND;

  final TopologySet topology;
  final MidSet aliases;
  final AssociationSet<Prefix> networks;
  private final AssociationSet<Gateway> gateways;
  private final HnaSequence order = new HnaSequence();

  private final LocalNode local;
  private final Effects effects;
  private final SpfThrottle spf;

  private final Counters counters;
  private long longestValidityNanos;

  public LinkStateDatabase(LocalNode local, SpfThrottle spf, Effects effects, Counters counters) {
    this.effects = effects;
    gateways =
        new AssociationSet<>(
            Limits.GATEWAYS,
            () -> counters.add(Counter.REFUSED_NETWORKS),
            (originator, gateway) -> {});
    this.spf = spf;

    this.local = local;
    this.counters = counters;
    topology = new TopologySet(local, counters);
    aliases = new MidSet(counters);
    networks =
        new AssociationSet<>(
            Limits.NETWORKS,
            () -> counters.add(Counter.REFUSED_NETWORKS),
            (originator, network) -> {});
  }

  /** Tells whether the message was news. One of an unknown type is not, and is passed on. */
  public boolean apply(long nowNanos, MeshInterface via, Message message)
      throws MalformedException {
    if (message.type() == local.dialect().tcType()
        || message.type() == Message.MID
        || message.type() == Message.HNA) {
      longestValidityNanos = Math.max(longestValidityNanos, message.validityNanos());
    }
    if (message.type() == local.dialect().tcType()) {
      return applyTc(nowNanos, message);
    }
    long expiresNanos = nowNanos + message.validityNanos();
    boolean changed = false;
    if (message.type() == Message.MID) {
      aliases.departed.removeAll(message.originator());
      for (Address alias : Mid.decode(local.family(), message.body()).aliases()) {
        changed |=
            message.vtime() == 0
                ? aliases.byOriginator.remove(message.originator(), alias)
                : local.isForeign(alias) && aliases.add(message.originator(), alias, expiresNanos);
      }
    } else if (message.type() == Message.HNA) {
      for (Hna.Entry entry : Hna.decode(local.family(), message.body()).entries()) {
        changed |= applyNetwork(nowNanos, via, message, entry, expiresNanos);
      }
    } else {
      effects.onMessage(message);
    }
    if (changed) {
      spf.requestRoutes(nowNanos);
    }
    return changed;
  }

  private boolean applyNetwork(
      long nowNanos, MeshInterface via, Message message, Hna.Entry entry, long expiresNanos) {
    Address originator = message.originator();
    Prefix network = entry.network();
    if (network == null) {
      counters.add(Counter.BAD_NETWORKS);
      effects.notice(Effects.Notice.BAD_NETWORK, via, originator);
      return false;
    }
    boolean withdrawn = message.vtime() == 0 || Gateway.isWithdrawal(entry);
    if (!order.admits(nowNanos, message, network)) {
      return false;
    }
    if (Gateway.isInternet(network)) {
      gateways.removeAll(originator);
      Gateway gateway = Gateway.of(entry);
      if (gateway != null && !withdrawn) {
        gateways.put(originator, gateway, expiresNanos);
      }
    }
    return withdrawn
        ? networks.remove(originator, network)
        : networks.put(originator, network, expiresNanos);
  }

  /** An HNA has been replaced. Its networks end soon, unless they are announced again. */
  public void retireNetworks(long nowNanos, Message hna) throws MalformedException {
    Address originator = hna.originator();
    for (Hna.Entry entry : Hna.decode(local.family(), hna.body()).entries()) {
      Prefix network = entry.network();
      if (network != null) {
        networks.shorten(originator, network, nowNanos + RETIRED_NANOS);
      }
      if (network != null && Gateway.isInternet(network)) {
        gateways
            .of(originator)
            .forEach(gateway -> gateways.shorten(originator, gateway, nowNanos + RETIRED_NANOS));
      }
    }
  }

  /** The cost of the path to a node when routes were last calculated; the greatest long if none. */
  public long distance(Address node) {
    Vertex vertex = topology.vertex(node);
    return vertex == null || !vertex.isReached() ? Long.MAX_VALUE : vertex.cost;
  }

  /** Since when a node has had a route; never if it has none. */
  public long reachedNanos(Address node) {
    Vertex vertex = topology.vertex(node);
    return vertex == null || !vertex.isReached() ? NEVER : vertex.reachedNanos;
  }

  /** A neighbour's HELLO came from an address other than its main one. */
  public void addAlias(long nowNanos, Address main, Address alias, long expiresNanos) {
    if (aliases.add(main, alias, expiresNanos)) {
      spf.requestRoutes(nowNanos);
    }
  }

  /** The main address of the node that has an address, as far as that is known. */
  public Address mainAddress(Address address) {
    return aliases.mainAddress(address);
  }

  public Set<Address> aliasesOf(Address main) {
    return aliases.byOriginator.of(main);
  }

  /** Whether an address is that of a node in the graph, or an alias. */
  public boolean knows(Address address) {
    return topology.vertex(address) != null || !mainAddress(address).equals(address);
  }

  /** When a node's newest TC came; 0 if none has. */
  public long tcReceivedNanos(Address node) {
    Vertex vertex = topology.vertex(node);
    return vertex == null ? 0 : vertex.tcs.receivedNanos();
  }

  /** Takes the other nodes' aliases and networks from an earlier process. */
  public void inherit(RestartState state) {
    state.aliases().stream()
        .filter(each -> local.isForeign(each.originator()))
        .forEach(each -> aliases.add(each.originator(), each.item(), each.expiresNanos()));
    state.networks().stream()
        .filter(each -> local.isForeign(each.originator()))
        .forEach(each -> networks.put(each.originator(), each.item(), each.expiresNanos()));
    applyFilter();
  }

  /** Whether a TC has come from every node that can be reached, and from all that those list. */
  public boolean isComplete() {
    return topology.isComplete();
  }

  /**
   * The longest validity of any TC, MID or HNA so far. All nodes repeat theirs within that time.
   */
  public long longestValidityNanos() {
    return longestValidityNanos;
  }

  /** Those of our own TC come first. */
  public List<EdgeState> edges(long nowNanos, List<Tc.Entry> advertised) {
    return topology.snapshot(nowNanos, advertised);
  }

  public List<RouterSnapshot.Announced<Address>> aliases() {
    return aliases.byOriginator.snapshot();
  }

  public List<RouterSnapshot.Announced<Prefix>> networks() {
    return networks.snapshot();
  }

  public List<RouterSnapshot.Announced<Gateway>> gateways() {
    return gateways.snapshot();
  }

  /** Forgets the default routes that a new filter would not have let in. */
  public void applyFilter() {
    GatewayFilter filter = local.settings().gatewayFilter();
    for (RouterSnapshot.Announced<Prefix> each : networks.snapshot()) {
      if (HnaFilter.concerns(filter, each.originator()) && Gateway.isInternet(each.item())) {
        networks.remove(each.originator(), each.item());
        gateways.removeAll(each.originator());
      }
    }
  }

  public void expire(long nowNanos) {
    gateways.expire(nowNanos);
    order.expire(nowNanos);
    aliases.departed.expire(nowNanos);
    if (topology.expire(nowNanos)) {
      spf.requestRepair(nowNanos);
    }
    boolean lostAliases = aliases.byOriginator.expire(nowNanos);
    if (networks.expire(nowNanos) || lostAliases) {
      spf.requestRoutes(nowNanos);
    }
  }

  private boolean applyTc(long nowNanos, Message message) throws MalformedException {
    long touches = topology.touches();
    TopologySet.Outcome outcome = topology.apply(nowNanos, message);
    boolean mayMovePaths = topology.touches() != touches;
    boolean isNews =
        outcome == TopologySet.Outcome.CHANGED || outcome == TopologySet.Outcome.FAREWELL;
    if (mayMovePaths && isNews) {
      spf.requestRepair(nowNanos);
    } else if (mayMovePaths) {
      spf.requestRepairAfterDrift(nowNanos, topology.vertices().size());
    }
    Address originator = message.originator();
    if (outcome == TopologySet.Outcome.FAREWELL
        && !(aliases.byOriginator.of(originator).isEmpty() && networks.of(originator).isEmpty())) {
      aliases.onFarewell(originator);
      gateways.removeAll(originator);
      networks.removeAll(originator);
      spf.requestRoutes(nowNanos);
    } else if (outcome == TopologySet.Outcome.CHANGED
        && aliases.onReturn(
            originator, alias -> local.isForeign(alias) && topology.vertex(alias) == null)) {
      spf.requestRoutes(nowNanos);
    }
    return isNews || outcome == TopologySet.Outcome.DRIFTED;
  }
}
