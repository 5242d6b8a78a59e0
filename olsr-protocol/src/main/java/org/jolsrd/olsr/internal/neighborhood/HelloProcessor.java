package org.jolsrd.olsr.internal.neighborhood;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Effects;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jolsrd.olsr.wire.Hello.NeighborType;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.TimeByte;

/** Applies received HELLOs to the link, two-hop and selector sets (RFC 3626, 7.1.1, 8.2, 8.4). */
record HelloProcessor(LocalNode local, LinkSet links, LinkStateDatabase database) {
  void process(long nowNanos, OlsrInterface via, Address source, Message message)
      throws MalformedException {
    Hello hello = Hello.decode(local.family(), local.dialect(), message.body());
    Link link = links.obtain(nowNanos, via, source, message.originator());
    if (link == null) {
      return;
    }
    LinkType listedAs = LinkType.UNSPEC;
    for (Hello.Entry entry : hello.entries()) {
      if (entry.linkType() != LinkType.UNSPEC && entry.address().equals(via.mesh().address())) {
        listedAs = entry.linkType();
        takeQuality(link, entry.quality());
      }
    }
    link.onHello(nowNanos, message.validityNanos(), TimeByte.toNanos(hello.htime()), listedAs);
    links.assess(nowNanos, link);

    Neighbor neighbor = link.neighbor;
    boolean changed = neighbor.onWillingness(hello.willingness());
    long expiresNanos = nowNanos + message.validityNanos();
    // Like olsrd, we learn an alias over a one-way link too, but not one that another node has.
    if (neighbor.isSymmetric()
        || !database.knows(source)
        || database.mainAddress(source).equals(neighbor.address)) {
      database.addAlias(nowNanos, neighbor.address, source, expiresNanos);
    }
    if (neighbor.isSymmetric()) {
      neighbor.onListed(hello.entries());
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
    link.onNlq(local.costs().lq(quality));
    if (local.costs().isOtherLayout(quality)) {
      local.effects().notice(Effects.Notice.OTHER_LAYOUT, link.via.mesh(), link.remote);
    }
  }

  private void updateSelector(Neighbor neighbor, Hello hello, long expiresNanos) {
    List<Hello.Entry> ours =
        hello.entries().stream().filter(entry -> local.owns(entry.address())).toList();
    // A part of a split HELLO that does not list us says nothing.
    if (!ours.isEmpty()) {
      neighbor.selectUsUntil(
          ours.stream().anyMatch(entry -> entry.neighborType() == NeighborType.MPR)
              ? expiresNanos
              : 0);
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
        costs.merge(entry.address(), local.costs().of(entry.quality()), Math::min);
      }
    }
    for (Map.Entry<Address, Integer> cost : costs.entrySet()) {
      if (neighbor.twoHops.containsKey(cost.getKey()) || room-- > 0) {
        Neighbor.TwoHop twoHop = new Neighbor.TwoHop(cost.getValue(), expiresNanos);
        changed |= neighbor.twoHops.put(cost.getKey(), twoHop) == null;
      } else {
        local.count(Counter.REFUSED_TWO_HOPS);
      }
    }
    return changed;
  }

  private void onTwoHopChange(long nowNanos) {
    local.updates().request(nowNanos);
    if (local.dialect() == Dialect.RFC) {
      local.spf().requestRoutes(nowNanos);
    }
  }
}
