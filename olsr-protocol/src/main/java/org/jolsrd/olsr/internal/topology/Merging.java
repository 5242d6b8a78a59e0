package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.TopologySet.Outcome;
import org.jolsrd.olsr.internal.topology.Vertex.Edge;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;

/**
 * RFC 3626's way, for every message that is no record: it adds to what its originator said before,
 * and what it leaves out stays for its validity (sections 5.4, 9.5 and 12.5).
 */
final class Merging {
  private record Announcement(Address originator, Prefix network) {}

  private final LocalNode local;
  private final TopologySet topology;
  private final MidSet aliases;
  private final HnaSet networks;

  /** Puts the messages about a network in order, for a while after it has been withdrawn. */
  private final Map<Announcement, Version> withdrawn = new HashMap<>();

  /** Of nodes that have said farewell. One that comes back may take an interval to repeat them. */
  private final AssociationSet<Address> departed =
      new AssociationSet<>(Limits.ALIASES, () -> {}, (main, alias) -> {});

  Merging(LocalNode local, TopologySet topology, MidSet aliases, HnaSet networks) {
    this.local = local;
    this.topology = topology;
    this.aliases = aliases;
    this.networks = networks;
  }

  Outcome tc(long nowNanos, Message message) throws MalformedException {
    Vertex vertex = topology.vertex(message.originator());
    if (vertex != null && vertex.repeats(message.body())) {
      vertex.tcs.advance(nowNanos, message.seqno(), vertex.tcs.ansn, true);
      topology.renew(vertex, nowNanos, message.validityNanos());
      return Outcome.UNCHANGED;
    }
    Tc tc = Tc.decode(local.family(), local.dialect(), message.body());
    vertex = topology.obtain(message.originator());
    if (vertex == null) {
      return Outcome.UNCHANGED;
    }
    boolean mayBeLate =
        vertex.expiresNanos != 0
            && (vertex.edges.length > 0
                || nowNanos - vertex.tcs.bornNanos < Durations.FAREWELL_NANOS);
    // The fragments of one ANSN may come in any order.
    if (!vertex.tcs.advance(nowNanos, message.seqno(), tc.ansn(), mayBeLate)
        && (tc.isWhole() || tc.ansn() != vertex.tcs.ansn)) {
      return Outcome.STALE;
    }
    topology.renew(vertex, nowNanos, message.validityNanos());
    boolean coversAll = vertex.tcs.completes(tc, message.seqno());
    boolean ranged = !coversAll && hasSoundBorders(vertex, tc);
    Outcome outcome =
        topology.put(
            vertex,
            tc,
            message.body(),
            edge ->
                edge.ansn != tc.ansn() && (coversAll || (ranged && tc.covers(edge.to.address))));
    // Unlike olsrd's, this timer is not put off by further TCs. With borders, an old edge may be
    // in a fragment that was lost, so it lasts until all have come together, or for the validity.
    topology.sweepBy(
        vertex,
        tc.hasBorders() ? vertex.expiresNanos : nowNanos + Durations.BORDERLESS_GRACE_NANOS);
    return outcome;
  }

  /** olsrd sorts IPv4 addresses in its host's byte order, so their borders hold only in one /24. */
  private boolean hasSoundBorders(Vertex vertex, Tc tc) {
    Edge[] edges = vertex.edges;
    return local.family() == Family.IPV6
        || (edges.length > 0
            && edges[0].to.address.commonBits(edges[edges.length - 1].to.address) >= 24
            && IntStream.of(tc.lowerBorder(), tc.upperBorder())
                .allMatch(border -> border == Tc.OPEN || border <= Byte.SIZE));
  }

  /** Tells whether a route may have changed, as do the next three. */
  boolean mid(long nowNanos, Message message) throws MalformedException {
    Address main = message.originator();
    departed.expire(main, NEVER);
    boolean changed = false;
    for (Address alias : Mid.decode(local.family(), message.body()).aliases()) {
      changed |=
          message.vtime() == 0
              ? aliases.claimed.remove(main, alias)
              : aliases.claim(main, alias, nowNanos, nowNanos + message.validityNanos());
    }
    return changed;
  }

  boolean hna(long nowNanos, Message message, Prefix network, Hna.Entry entry) {
    Address originator = message.originator();
    boolean isWithdrawal = message.vtime() == 0;
    if (isWithdrawal || !withdrawn.isEmpty()) {
      Announcement key = new Announcement(originator, network);
      Version version = new Version(message.seqno(), nowNanos);
      Version newest = withdrawn.get(key);
      if (newest != null && !version.isNewerThan(newest)) {
        return false;
      }
      if (newest != null || (isWithdrawal && withdrawn.size() < Limits.NETWORKS)) {
        withdrawn.put(key, version);
      }
    }
    return isWithdrawal
        ? networks.announced.remove(originator, network)
        : networks.put(originator, network, entry, nowNanos + message.validityNanos());
  }

  boolean onFarewell(Address node) {
    aliases.claimed.of(node).forEach((alias, nanos) -> departed.put(node, alias, nanos));
    boolean hadAliases = aliases.claimed.expire(node, NEVER);
    return networks.announced.expire(node, NEVER) || hadAliases;
  }

  /** Gives a node the aliases that it left with. Any other claim to them is younger. */
  boolean onReturn(Address node) {
    boolean restored = false;
    for (Map.Entry<Address, Long> alias : departed.of(node).entrySet()) {
      restored |=
          topology.vertex(alias.getKey()) == null
              && aliases.claim(node, alias.getKey(), Long.MIN_VALUE, alias.getValue());
    }
    departed.expire(node, NEVER);
    return restored;
  }

  void expire(long nowNanos) {
    departed.expire(nowNanos);
    withdrawn.values().removeIf(newest -> nowNanos - newest.bornNanos() > Durations.FLIGHT_NANOS);
  }
}
