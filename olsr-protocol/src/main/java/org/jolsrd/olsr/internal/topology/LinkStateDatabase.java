package org.jolsrd.olsr.internal.topology;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Effects;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.internal.topology.TopologySet.Outcome;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;

/**
 * What the mesh has told us by TC, MID and HNA, and the one writer of it. A jolsrd node's newest
 * record replaces what it said before; all other messages are merged.
 *
 * <p>The digest must cover what routes are made from. So a record that another message has
 * contradicted turns stale, and repair fetches its successor.
 */
public final class LinkStateDatabase {
  private static final List<Integer> LISTS = List.of(Message.MID, Message.HNA);

  final TopologySet topology;
  final MidSet aliases;
  final HnaSet networks;

  private final RecordStore records;
  private final Derivation derivation;
  private final Merging merging;
  private final LocalNode local;

  /** Nodes whose aliases and networks date from before a restart. */
  private final Set<Address> provisional = new HashSet<>();

  private boolean hasAgreed;
  private long longestValidityNanos;

  public LinkStateDatabase(LocalNode local) {
    this.local = local;
    records = new RecordStore(local);
    topology = new TopologySet(local);
    aliases = new MidSet(local, main -> reachedNanos(main) != NEVER);
    networks = new HnaSet(local);
    derivation = new Derivation(local, records, topology, aliases, networks);
    merging = new Merging(local, topology, aliases, networks);
  }

  public RecordStore records() {
    return records;
  }

  /** Tells whether the message was news. One of an unknown type is not, and is passed on. */
  public boolean onFlood(long nowNanos, MeshInterface via, Message message)
      throws MalformedException {
    int type = message.type();
    boolean isTc = type == local.dialect().tcType();
    if (!isTc && type != Message.MID && type != Message.HNA) {
      local.effects().onMessage(message);
      return false;
    }
    longestValidityNanos = Math.max(longestValidityNanos, message.validityNanos());
    LinkStateRecord record = local.repairs() ? LinkStateRecord.of(nowNanos, message) : null;
    if (record != null && records.hasRoom(record)) {
      if (records.wants(nowNanos, record)) {
        return install(nowNanos, via, record);
      }
      // A TC that seems late may be from a node that has restarted, which merging finds out.
      return isTc && mergeTc(nowNanos, message);
    }
    return isTc ? mergeTc(nowNanos, message) : mergeList(nowNanos, via, message);
  }

  /** Keeps a message that this node floods. */
  public void onOwn(long nowNanos, Message message) {
    Optional.ofNullable(LinkStateRecord.of(nowNanos, message)).ifPresent(records::put);
  }

  /** Takes another node's record that the store wants, and tells whether it says something new. */
  public boolean install(long nowNanos, MeshInterface via, LinkStateRecord record)
      throws MalformedException {
    Slot slot = record.slot();
    longestValidityNanos = Math.max(longestValidityNanos, TimeByte.toNanos(record.vtime()));
    if (slot.type() == Message.LQ_TC && derivation.renews(record)) {
      return requireNonNullElse(records.put(record), record.stale()).hash() != record.hash();
    }
    Tc tc =
        slot.type() == Message.LQ_TC
            ? Tc.decode(local.family(), local.dialect(), record.body())
            : null;
    if (tc == null && items(slot.type(), record.body()).contains(Optional.empty())) {
      onBadNetwork(via, slot.originator());
    }
    LinkStateRecord old = records.put(record);
    if (tc == null) {
      reroute(
          nowNanos,
          (old != null && old.body().equals(record.body()))
              ? derivation.add(record)
              : derivation.replace(nowNanos, slot.originator(), slot.type(), 0));
    } else if (topology.announce(nowNanos, derivation.edges(record, tc)) == Outcome.FAREWELL) {
      for (int type : LISTS) {
        records.parts(slot.originator(), type).stream()
            .filter(part -> !part.version().isNewerThan(record.version()))
            .forEach(records::remove);
        reroute(nowNanos, derivation.replace(nowNanos, slot.originator(), type, 0));
      }
    }
    return old == null || old.hash() != record.hash();
  }

  /** Takes a record out of the digest. What was derived from it stays. */
  public void outdate(LinkStateRecord record) {
    records.put(record.stale());
  }

  private boolean mergeTc(long nowNanos, Message message) throws MalformedException {
    Address originator = message.originator();
    Outcome outcome = topology.announce(nowNanos, merging.tc(nowNanos, message));
    if (outcome == Outcome.STALE || outcome == Outcome.UNCHANGED) {
      return false;
    }
    if (requireNonNull(topology.vertex(originator)).hasHadRecords) {
      records.parts(originator, Message.LQ_TC).forEach(this::outdate);
    }
    if (outcome == Outcome.FAREWELL) {
      LISTS.forEach(type -> records.parts(originator, type).forEach(records::remove));
      reroute(nowNanos, merging.onFarewell(originator));
    } else if (outcome == Outcome.CHANGED) {
      reroute(nowNanos, merging.onReturn(originator));
    }
    return true;
  }

  private boolean mergeList(long nowNanos, MeshInterface via, Message message)
      throws MalformedException {
    int type = message.type();
    if (message.vtime() == 0) {
      Set<?> withdrawn = new HashSet<>(items(type, message.body()));
      for (LinkStateRecord part : records.parts(message.originator(), type)) {
        if (part.version().isNewerThan(new Version(message.seqno(), nowNanos))) {
          return false;
        }
        if (!Collections.disjoint(withdrawn, items(type, part.body()))) {
          outdate(part);
        }
      }
    }
    if (type == Message.MID) {
      return reroute(nowNanos, merging.mid(nowNanos, message));
    }
    boolean changed = false;
    for (Hna.Entry entry : Hna.decode(local.family(), message.body()).entries()) {
      Prefix network = entry.network();
      if (network == null) {
        onBadNetwork(via, message.originator());
      } else {
        changed |= merging.hna(nowNanos, message, network, entry);
      }
    }
    return reroute(nowNanos, changed);
  }

  /** The aliases or networks in a body, with an empty value for a network that is none. */
  private List<?> items(int type, ByteBuffer body) throws MalformedException {
    return type == Message.MID
        ? Mid.decode(local.family(), body).aliases()
        : Hna.decode(local.family(), body).entries().stream()
            .map(entry -> Optional.ofNullable(entry.network()))
            .toList();
  }

  private void onBadNetwork(MeshInterface via, Address originator) {
    local.count(Counter.BAD_NETWORKS);
    local.effects().notice(Effects.Notice.BAD_NETWORK, via, originator);
  }

  private boolean reroute(long nowNanos, boolean changed) {
    if (changed) {
      local.spf().requestRoutes(nowNanos);
    }
    return changed;
  }

  /** Takes the other nodes' aliases and networks from an earlier process. */
  public void inherit(RestartState state) {
    for (Announced<Address> each : state.aliases()) {
      if (local.isForeign(each.originator())) {
        provisional.add(each.originator());
        aliases.claim(each.originator(), each.item(), Long.MIN_VALUE, each.expiresNanos());
      }
    }
    for (Announced<Prefix> each : state.networks()) {
      if (local.isForeign(each.originator())) {
        provisional.add(each.originator());
        networks.announced.put(each.originator(), each.item(), each.expiresNanos());
      }
    }
    applyFilter();
  }

  /** The clock has stood still, but other nodes' records have aged. Repeats get time to come. */
  public void onStall(long nowNanos, long stalledNanos) {
    LongUnaryOperator aged = old -> Math.max(old - stalledNanos, nowNanos) + Durations.RELAYS_NANOS;
    for (LinkStateRecord record : records.all()) {
      Slot slot = record.slot();
      if (local.isForeign(slot.originator())) {
        records.put(record.olderBy(stalledNanos));
        if (slot.part() == 0 && slot.type() != Message.LQ_TC) {
          derivation.set(slot.type()).shorten(slot.originator(), aged);
          reroute(nowNanos, derivation.set(slot.type()).expire(slot.originator(), nowNanos));
        }
      }
    }
    topology.vertices().forEach(vertex -> vertex.tcs.bornNanos -= stalledNanos);
    records.expire(nowNanos);
  }

  /**
   * The neighbours have this node's digest, and all nodes repair. So of a node that has been heard,
   * what no record confirms is gone, unless they have restarted too and an exchange yet brings it.
   */
  public void onAgreement(long nowNanos) throws MalformedException {
    hasAgreed = true;
    for (Address node : List.copyOf(provisional)) {
      if (!records.parts(node, Message.LQ_TC).isEmpty()) {
        provisional.remove(node);
        for (int type : LISTS) {
          reroute(nowNanos, derivation.replace(nowNanos, node, type, Durations.LAST_RETRY_NANOS));
        }
      } else if (aliasesOf(node).isEmpty() && networks.announced.of(node).isEmpty()) {
        provisional.remove(node);
      }
    }
  }

  public boolean hasAgreed() {
    return hasAgreed;
  }

  /** Whether a node has sent a TC as a record since then, and so is one of ours. */
  public boolean hasRecordSince(Address node, long nanos) {
    return records.parts(node, Message.LQ_TC).stream()
        .anyMatch(part -> part.version().bornNanos() >= nanos);
  }

  /** A neighbour's HELLO came from an address other than its main one. */
  public void addAlias(long nowNanos, Address main, Address alias, long expiresNanos) {
    reroute(nowNanos, aliases.claim(main, alias, nowNanos, expiresNanos));
  }

  /** Forgets the default routes that a new filter would not have let in. */
  public void applyFilter() {
    GatewayFilter filter = local.settings().gatewayFilter();
    for (Announced<Prefix> each : networks()) {
      if (HnaFilter.concerns(filter, each.originator()) && Gateway.isInternet(each.item())) {
        networks.announced.remove(each.originator(), each.item());
      }
    }
    if (!local.repairs()) {
      records.all().forEach(records::remove);
    }
  }

  public void expire(long nowNanos) {
    records.expire(nowNanos);
    merging.expire(nowNanos);
    topology.expire(nowNanos);
    networks.uplinks.expire(nowNanos);
    reroute(nowNanos, aliases.claimed.expire(nowNanos));
    reroute(nowNanos, networks.announced.expire(nowNanos));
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

  /** The main address of the node that has an address, as far as that is known. */
  public Address mainAddress(Address address) {
    return aliases.mainAddress(address);
  }

  public Set<Address> aliasesOf(Address main) {
    return aliases.claimed.of(main).keySet();
  }

  /** Whether an address is that of a node in the graph, or an alias. */
  public boolean knows(Address address) {
    return topology.vertex(address) != null || !mainAddress(address).equals(address);
  }

  /** When a node sent its newest TC; 0 if none has come. */
  public long tcBornNanos(Address node) {
    Vertex vertex = topology.vertex(node);
    return vertex == null ? 0 : vertex.tcs.bornNanos;
  }

  /** Whether a TC has come from every node that can be reached, and from all that those list. */
  public boolean isComplete() {
    return topology.isComplete();
  }

  /** The longest validity of any TC, MID or HNA so far. All nodes repeat theirs within it. */
  public long longestValidityNanos() {
    return longestValidityNanos;
  }

  /** Those of our own TC come first. */
  public List<EdgeState> edges(long nowNanos, List<Tc.Entry> advertised) {
    return topology.snapshot(nowNanos, advertised);
  }

  public List<Announced<Address>> aliases() {
    return aliases.snapshot();
  }

  public List<Announced<Prefix>> networks() {
    return networks.announced.snapshot();
  }

  public List<Announced<Gateway>> gateways() {
    return networks.uplinks.snapshot();
  }
}
