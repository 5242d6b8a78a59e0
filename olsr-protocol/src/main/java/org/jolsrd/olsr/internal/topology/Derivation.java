package org.jolsrd.olsr.internal.topology;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.TopologySet.Outcome;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;
import org.jspecify.annotations.Nullable;

/** Makes a jolsrd node's edges, aliases and networks just what its fresh records say. */
record Derivation(
    LocalNode local, RecordStore records, TopologySet topology, MidSet aliases, HnaSet networks) {
  /** A shorter part was not full even at the least MTU, so nothing has spilled into another. */
  private static final int FULL_PART_BYTES = 400;

  /** Tells whether a TC record, which is not split, only prolongs its node's edges. */
  boolean renews(LinkStateRecord record) {
    Vertex vertex = topology.vertex(record.slot().originator());
    return vertex != null
        && vertex.repeats(record.body())
        && record.slot().part() == 0
        && record.body().get(3) == (byte) Tc.OPEN
        && advance(vertex, record);
  }

  /** Follows a TC record that has just been stored. */
  Outcome edges(LinkStateRecord record, Tc tc) throws MalformedException {
    Address originator = record.slot().originator();
    int part = record.slot().part();
    // An emptied part says nothing, and its ANSN may be long out of date.
    Vertex vertex = (part > 0 && record.isEmpty()) ? null : topology.obtain(originator);
    if (vertex == null) {
      return Outcome.UNCHANGED;
    }
    if (!advance(vertex, record)) {
      records.put(record.stale());
      return Outcome.STALE;
    }
    boolean isAlone = part == 0 && (tc.isWhole() || tc.entries().isEmpty());
    List<Tc.Entry> all = isAlone ? tc.entries() : allParts(originator, tc.ansn());
    if (all == null) {
      // A link that this part has lost may be in one that is still on its way.
      return topology.put(vertex, tc, null, edge -> false);
    }
    Set<Address> listed = new HashSet<>();
    all.forEach(entry -> listed.add(entry.address()));
    return topology.put(
        vertex,
        new Tc(tc.ansn(), tc.lowerBorder(), tc.upperBorder(), all),
        isAlone ? record.body() : null,
        edge -> !listed.contains(edge.to.address));
  }

  /** False if a newer TC has outdated the record. */
  private boolean advance(Vertex vertex, LinkStateRecord record) {
    vertex.hasHadRecords = true;
    int ansn = record.body().getChar(0);
    boolean holds = vertex.tcs.advance(record.version(), ansn, vertex.expiresNanos != 0);
    if (holds) {
      topology.renew(vertex, record.version().bornNanos(), TimeByte.toNanos(record.vtime()));
    }
    return holds;
  }

  /** Null until every part of an ANSN has come. The last one is open at the top. */
  private @Nullable List<Tc.Entry> allParts(Address originator, int ansn)
      throws MalformedException {
    List<Tc.Entry> entries = new ArrayList<>();
    int next = 0;
    for (LinkStateRecord part : records.parts(originator, Message.LQ_TC)) {
      Tc tc = Tc.decode(local.family(), local.dialect(), part.body());
      if (part.slot().part() != next++ || tc.ansn() != ansn) {
        break;
      }
      entries.addAll(tc.entries());
      if (tc.upperBorder() == Tc.OPEN) {
        return entries;
      }
    }
    return null;
  }

  AssociationSet<?> set(int type) {
    return type == Message.MID ? aliases.claimed : networks.announced;
  }

  /** What no MID or HNA record lists ends after a grace. Tells whether a route may change. */
  boolean replace(long nowNanos, Address originator, int type, long graceNanos)
      throws MalformedException {
    List<LinkStateRecord> parts = records.parts(originator, type);
    boolean isSplit =
        parts.stream()
            .anyMatch(
                part -> part.body().remaining() >= (part.slot().part() > 0 ? 1 : FULL_PART_BYTES));
    long endNanos = nowNanos + Math.max(graceNanos, isSplit ? Durations.OTHER_PART_NANOS : 0);
    set(type).shorten(originator, old -> endNanos);
    boolean changed = false;
    for (LinkStateRecord part : parts) {
      changed |= add(part);
    }
    return set(type).expire(originator, nowNanos) || changed;
  }

  /** Adds or prolongs what one part of a MID or HNA lists. */
  boolean add(LinkStateRecord part) throws MalformedException {
    Address originator = part.slot().originator();
    boolean changed = false;
    if (part.slot().type() == Message.MID) {
      for (Address alias : Mid.decode(local.family(), part.body()).aliases()) {
        changed |=
            aliases.claim(originator, alias, part.version().bornNanos(), part.expiresNanos());
      }
      return changed;
    }
    for (Hna.Entry entry : Hna.decode(local.family(), part.body()).entries()) {
      Prefix network = entry.network();
      changed |= network != null && networks.put(originator, network, entry, part.expiresNanos());
    }
    return changed;
  }
}
