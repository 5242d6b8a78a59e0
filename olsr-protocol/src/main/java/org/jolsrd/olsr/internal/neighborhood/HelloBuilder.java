package org.jolsrd.olsr.internal.neighborhood;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jolsrd.olsr.wire.Hello.NeighborType;
import org.jolsrd.olsr.wire.TimeByte;

/** What a HELLO on one interface says (RFC 3626, section 6.2). */
record HelloBuilder(LocalNode local, LinkSet links, MprSelector mprs) {
  Hello hello(long nowNanos, OlsrInterface via) {
    List<Hello.Entry> entries = new ArrayList<>(links.restart.awaited(nowNanos, via));
    for (Neighbor neighbor : links.neighbors()) {
      Link best = neighbor.bestLink();
      NeighborType type =
          best == null
              ? NeighborType.NOT
              : mprs.isMpr(neighbor) ? NeighborType.MPR : NeighborType.SYM;
      List<Link> here = neighbor.links.stream().filter(link -> link.via == via).toList();
      // Others choose MPRs by the cheapest link that we list, so the best one is always there.
      boolean bestHasEntry =
          best != null && here.stream().anyMatch(link -> link.remote.equals(best.remote));
      for (Link link : here) {
        // Where the best link shares this one's address, it can lend only NLQ: the far end reads
        // LQ.
        int nlq =
            best != null && link.remote.equals(best.remote)
                ? Math.max(link.nlq(), best.nlq())
                : link.nlq();
        entries.add(
            new Hello.Entry(link.remote, link.type(), type, local.costs().quality(link.lq(), nlq)));
      }
      if (here.isEmpty()) {
        entries.add(
            new Hello.Entry(
                neighbor.address, LinkType.UNSPEC, type, best == null ? 0 : quality(best)));
      } else if (best != null && !bestHasEntry) {
        entries.add(new Hello.Entry(best.remote, LinkType.UNSPEC, type, quality(best)));
      }
    }
    entries.sort(Comparator.comparingInt(Hello.Entry::linkCode));
    return hello(via, entries);
  }

  /** The HELLO that declares every link lost. */
  Hello farewell(OlsrInterface via) {
    return hello(
        via,
        links.on(via).keySet().stream()
            .map(remote -> new Hello.Entry(remote, LinkType.LOST, NeighborType.NOT, 0))
            .toList());
  }

  private Hello hello(OlsrInterface via, List<Hello.Entry> entries) {
    return new Hello(
        TimeByte.fromNanos(via.settings().hello().intervalNanos()),
        local.settings().willingness(),
        entries);
  }

  private int quality(Link link) {
    return local.costs().quality(link.lq(), link.nlq());
  }
}
