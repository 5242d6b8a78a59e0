package org.jolsrd.olsr;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jolsrd.olsr.wire.Hello.NeighborType;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.TimeByte;

/** Applies received HELLOs to the link, two-hop and selector sets (RFC 3626, 7.1.1, 8.2, 8.4). */
final class HelloProcessor {
  private final LocalNode local;
  private final LinkSet links;
  private final MidSet aliases;
  private final Agenda agenda;
  private final Effects effects;
  private final Counters counters;

  HelloProcessor(
      LocalNode local,
      LinkSet links,
      MidSet aliases,
      Agenda agenda,
      Effects effects,
      Counters counters) {
    this.local = local;
    this.links = links;
    this.aliases = aliases;
    this.agenda = agenda;
    this.effects = effects;
    this.counters = counters;
  }

  void process(long nowNanos, OlsrInterface via, Address source, Message message)
      throws MalformedException {
    Hello hello = Hello.decode(local.family(), local.dialect(), message.body());
    Link link = links.obtain(nowNanos, via, source, message.originator());
    if (link == null) {
      return;
    }
    LinkType listedAs = LinkType.UNSPEC;
    for (Hello.Entry entry : hello.entries()) {
      if (entry.linkType() != LinkType.UNSPEC && entry.address().equals(via.mesh.address())) {
        listedAs = entry.linkType();
        takeQuality(link, entry.quality());
      }
    }
    link.onHello(nowNanos, message.validityNanos(), TimeByte.toNanos(hello.htime()), listedAs);
    links.assess(nowNanos, link);

    Neighbor neighbor = link.neighbor;
    boolean changed = neighbor.willingness != hello.willingness();
    neighbor.willingness = hello.willingness();
    if (neighbor.isSymmetric()) {
      long expiresNanos = nowNanos + message.validityNanos();
      if (aliases.add(neighbor.address, source, expiresNanos)) {
        agenda.requestRoutes(nowNanos);
      }
      updateSelector(neighbor, hello, expiresNanos);
      changed |= updateTwoHops(neighbor, hello, expiresNanos);
    }
    if (changed) {
      onTwoHopChange(nowNanos);
    }
  }

  void expire(long nowNanos) {
    for (Neighbor neighbor : links.neighbors()) {
      if (neighbor.twoHops.values().removeIf(twoHop -> twoHop.expiresNanos() <= nowNanos)) {
        onTwoHopChange(nowNanos);
      }
    }
  }

  private void takeQuality(Link link, int quality) {
    link.nlq = local.metric().lq(quality);
    if (local.metric().isOtherLayout(quality)) {
      effects.notice(Effects.Notice.OTHER_LAYOUT, link.via.mesh, link.remote);
    }
  }

  private void updateSelector(Neighbor neighbor, Hello hello, long expiresNanos) {
    List<Hello.Entry> ours =
        hello.entries().stream().filter(entry -> local.owns(entry.address())).toList();
    // A part of a split HELLO that does not list us says nothing.
    if (!ours.isEmpty()) {
      neighbor.selectorUntilNanos =
          ours.stream().anyMatch(entry -> entry.neighborType() == NeighborType.MPR)
              ? expiresNanos
              : 0;
    }
  }

  private boolean updateTwoHops(Neighbor neighbor, Hello hello, long expiresNanos) {
    int room =
        Limits.TWO_HOPS - links.neighbors().stream().mapToInt(each -> each.twoHops.size()).sum();
    // One address may be listed for several links; the cheapest counts.
    Map<Address, Integer> costs = new LinkedHashMap<>();
    boolean changed = false;
    for (Hello.Entry entry : hello.entries()) {
      if (entry.neighborType() == NeighborType.NOT) {
        changed |= neighbor.twoHops.remove(entry.address()) != null;
      } else if (local.isForeign(entry.address())) {
        costs.merge(entry.address(), local.metric().cost(entry.quality()), Math::min);
      }
    }
    for (Map.Entry<Address, Integer> cost : costs.entrySet()) {
      if (neighbor.twoHops.containsKey(cost.getKey()) || room-- > 0) {
        changed |=
            neighbor.twoHops.put(cost.getKey(), new Neighbor.TwoHop(cost.getValue(), expiresNanos))
                == null;
      } else {
        counters.add(Counter.REFUSED_TWO_HOPS);
      }
    }
    return changed;
  }

  private void onTwoHopChange(long nowNanos) {
    agenda.requestUpdate(nowNanos);
    if (local.dialect() == Dialect.RFC) {
      agenda.requestRoutes(nowNanos);
    }
  }
}
