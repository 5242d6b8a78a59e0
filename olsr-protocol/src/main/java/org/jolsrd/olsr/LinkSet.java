package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** The link and neighbour sets (RFC 3626, sections 7 and 8.1), and what their changes set off. */
final class LinkSet {
  private final LocalNode local;
  private final LinkEstimator.Factory estimators;
  private final Agenda agenda;
  private final Effects effects;
  private final Counters counters;
  private final Map<Address, Neighbor> neighbors = new TreeMap<>();
  private long nextAssessNanos = NEVER;

  LinkSet(
      LocalNode local,
      LinkEstimator.Factory estimators,
      Agenda agenda,
      Effects effects,
      Counters counters) {
    this.local = local;
    this.estimators = estimators;
    this.agenda = agenda;
    this.effects = effects;
    this.counters = counters;
  }

  /** In the order of their main addresses. */
  Collection<Neighbor> neighbors() {
    return neighbors.values();
  }

  @Nullable Neighbor neighbor(Address mainAddress) {
    return neighbors.get(mainAddress);
  }

  /** The link that a HELLO came over, made if new; null if there is no room. */
  @Nullable Link obtain(long nowNanos, OlsrInterface via, Address source, Address originator) {
    Link link = via.links.get(source);
    if (link != null) {
      if (link.neighbor.address.equals(originator)) {
        return link;
      }
      remove(nowNanos, link);
    }
    if (local.interfaces.stream().mapToInt(each -> each.links.size()).sum() >= Limits.LINKS) {
      counters.add(Counter.REFUSED_LINKS);
      return null;
    }
    Neighbor neighbor = neighbors.computeIfAbsent(originator, Neighbor::new);
    RouterSettings.HysteresisSettings hysteresis = local.settings.hysteresis();
    link =
        new Link(
            via,
            source,
            neighbor,
            hysteresis != null
                ? new Hysteresis(hysteresis)
                : estimators.open(nowNanos, via.mesh, source));
    neighbor.links.add(link);
    via.links.put(source, link);
    return link;
  }

  /** When an estimator wants to be asked again. */
  long nextAssessNanos() {
    return nextAssessNanos;
  }

  void assessAll(long nowNanos) {
    nextAssessNanos = NEVER;
    for (OlsrInterface via : local.interfaces) {
      for (Link link : List.copyOf(via.links.values())) {
        if (link.expiresNanos <= nowNanos) {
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
    boolean urgent = link.assess(nowNanos, local.metric());
    nextAssessNanos = Math.min(nextAssessNanos, link.estimator.nextChangeNanos());
    if (link.isSymmetric() != wasSymmetric) {
      effects.notice(wasSymmetric ? Notice.LINK_DOWN : Notice.LINK_UP, link.via.mesh, link.remote);
    } else if (Link.isSharpRise(oldCost, link.cost())) {
      effects.notice(
          link.cost() < Metric.INFINITE_COST ? Notice.LINK_DEARER : Notice.LINK_UNUSABLE,
          link.via.mesh,
          link.remote);
    }
    if (urgent) {
      announce(nowNanos, link);
    } else if (link.neighbor.bestLink() != oldBest) {
      agenda.requestRoutes(nowNanos);
    }
  }

  void removeAll(long nowNanos, OlsrInterface via) {
    List.copyOf(via.links.values()).forEach(link -> remove(nowNanos, link));
  }

  private void remove(long nowNanos, Link link) {
    link.via.links.remove(link.remote);
    link.neighbor.links.remove(link);
    if (link.neighbor.links.isEmpty()) {
      neighbors.remove(link.neighbor.address);
    }
    if (link.isSymmetric()) {
      effects.notice(Notice.LINK_DOWN, link.via.mesh, link.remote);
      announce(nowNanos, link);
    }
  }

  private void announce(long nowNanos, Link link) {
    if (!link.neighbor.isSymmetric()) {
      // Section 8.5.
      link.neighbor.twoHops.clear();
      link.neighbor.selectorUntilNanos = 0;
    }
    // Neighbours on the other interfaces need the news too, for their choice of relays.
    local.interfaces.forEach(via -> via.helloOwed = true);
    agenda.requestUpdate(nowNanos);
    agenda.requestRoutes(nowNanos);
  }
}
