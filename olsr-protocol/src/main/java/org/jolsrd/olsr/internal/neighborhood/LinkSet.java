package org.jolsrd.olsr.internal.neighborhood;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSettings;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** The link and neighbour sets (RFC 3626, sections 7 and 8.1), and what their changes set off. */
final class LinkSet {
  private final LocalNode local;
  private final LinkEstimator.Factory estimators;
  final GracefulRestart restart;

  private final Map<Address, Neighbor> neighbors = new TreeMap<>();
  private final Map<OlsrInterface, Map<Address, Link>> byInterface = new HashMap<>();
  private long nextAssessNanos = NEVER;
  private long unsettledUntilNanos;

  LinkSet(LocalNode local, LinkEstimator.Factory estimators) {
    this.local = local;
    this.estimators = estimators;
    restart = new GracefulRestart(local, (via, source) -> on(via).containsKey(source));
  }

  /** In the order of their main addresses. */
  Collection<Neighbor> neighbors() {
    return neighbors.values();
  }

  @Nullable Neighbor neighbor(Address mainAddress) {
    return neighbors.get(mainAddress);
  }

  /** By the neighbour's interface address, oldest first. */
  Map<Address, Link> on(OlsrInterface via) {
    return byInterface.getOrDefault(via, Map.of());
  }

  /** The link that a HELLO came over, made if new; null if there is no room. */
  @Nullable Link obtain(long nowNanos, OlsrInterface via, Address source, Address originator) {
    Link link = on(via).get(source);
    if (link != null) {
      if (link.neighbor.address.equals(originator)) {
        return link;
      }
      remove(nowNanos, link);
    }
    if (byInterface.values().stream().mapToInt(Map::size).sum() >= Limits.LINKS) {
      local.count(Counter.REFUSED_LINKS);
      return null;
    }
    Neighbor neighbor =
        neighbors.computeIfAbsent(originator, address -> new Neighbor(address, nowNanos));
    RouterSettings.HysteresisSettings hysteresis = local.settings().hysteresis();
    link =
        hysteresis != null
            ? new Link(via, source, neighbor, new Hysteresis(hysteresis), null)
            : new Link(
                via,
                source,
                neighbor,
                estimators.open(nowNanos, via.mesh(), source),
                restart.vouchFor(nowNanos, via, source));
    neighbor.links.add(link);
    byInterface.computeIfAbsent(via, unused -> new LinkedHashMap<>()).put(source, link);
    return link;
  }

  /** When an estimator wants to be asked again. */
  long nextAssessNanos() {
    return nextAssessNanos;
  }

  /** Whether a link has come up so lately that other nodes' choice of MPRs may not allow for it. */
  boolean isUnsettled(long nowNanos) {
    return nowNanos < unsettledUntilNanos;
  }

  void assessAll(long nowNanos) {
    nextAssessNanos = NEVER;
    for (OlsrInterface via : local.interfaces()) {
      for (Link link : List.copyOf(on(via).values())) {
        if (link.hasExpired(nowNanos)) {
          remove(nowNanos, link);
        } else {
          assess(nowNanos, link);
        }
      }
    }
  }

  void assess(long nowNanos, Link link) {
    boolean wasSymmetric = link.isSymmetric();
    Link oldBest = link.neighbor.bestLink();
    int oldCost = link.cost();
    boolean urgent = link.assess(nowNanos, local.costs());
    nextAssessNanos = Math.min(nextAssessNanos, link.estimator.nextChangeNanos());
    if (link.isSymmetric()
        && (!wasSymmetric
            || (link.cost() < Metric.INFINITE_COST) != (oldCost < Metric.INFINITE_COST))) {
      unsettledUntilNanos = nowNanos + Durations.SETTLING_NANOS;
    }
    if (link.isSymmetric() != wasSymmetric) {
      local
          .effects()
          .notice(wasSymmetric ? Notice.LINK_DOWN : Notice.LINK_UP, link.via.mesh(), link.remote);
    } else if (Costs.isSharpRise(oldCost, link.cost())) {
      local
          .effects()
          .notice(
              link.cost() < Metric.INFINITE_COST ? Notice.LINK_DEARER : Notice.LINK_UNUSABLE,
              link.via.mesh(),
              link.remote);
    }
    if (urgent) {
      announce(nowNanos, link);
    } else if (link.neighbor.bestLink() != oldBest) {
      local.spf().requestRoutes(nowNanos);
    }
  }

  void removeAll(long nowNanos, OlsrInterface via) {
    List.copyOf(on(via).values()).forEach(link -> remove(nowNanos, link));
    byInterface.remove(via);
  }

  private void remove(long nowNanos, Link link) {
    on(link.via).remove(link.remote);
    link.neighbor.links.remove(link);
    if (link.neighbor.links.isEmpty()) {
      neighbors.remove(link.neighbor.address);
    }
    if (link.isSymmetric()) {
      local.effects().notice(Notice.LINK_DOWN, link.via.mesh(), link.remote);
      announce(nowNanos, link);
    }
  }

  private void announce(long nowNanos, Link link) {
    if (!link.neighbor.isSymmetric()) {
      link.neighbor.onSymmetryLost();
    }
    // Neighbours on the other interfaces need the news too, for their choice of relays.
    local.oweHellos();
    local.updates().request(nowNanos);
    local.spf().requestRoutes(nowNanos);
  }
}
