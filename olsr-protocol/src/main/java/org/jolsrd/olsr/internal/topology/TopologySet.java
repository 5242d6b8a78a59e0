package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.Vertex.Edge;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;
import org.jspecify.annotations.Nullable;

/** The graph that TCs describe (RFC 3626, section 9.5). */
final class TopologySet {
  /** For so long after a farewell, an older TC is late and not from a restart. */
  private static final long FAREWELL_NANOS = 5 * SECOND;

  /** How long old edges wait for the rest of a TC that has no borders. */
  private static final long BORDERLESS_GRACE_NANOS = 2 * SECOND;

  /** What a TC did. */
  enum Outcome {
    STALE,
    UNCHANGED,
    /** Only costs changed, and none rose sharply. */
    DRIFTED,
    CHANGED,
    FAREWELL
  }

  private final LocalNode local;
  private final Counters counters;
  private final Map<Address, Vertex> vertices = new HashMap<>();
  private List<Vertex> touched = new ArrayList<>();
  private long touches;
  private int edgeCount;
  private long firstExpiryNanos = NEVER;

  TopologySet(LocalNode local, Counters counters) {
    this.local = local;
    this.counters = counters;
  }

  @Nullable Vertex vertex(Address address) {
    return vertices.get(address);
  }

  Collection<Vertex> vertices() {
    return vertices.values();
  }

  /** A vertex that stays, whether or not any TC lists it, until it is unpinned. */
  Vertex pin(Address address) {
    Vertex vertex = vertices.computeIfAbsent(address, Vertex::new);
    vertex.references++;
    return vertex;
  }

  void unpin(Vertex vertex) {
    vertex.references--;
    forgetIfUnused(vertex);
  }

  /** The vertices into which an edge changed since the last call. */
  List<Vertex> takeTouched() {
    List<Vertex> taken = touched;
    touched = new ArrayList<>();
    taken.forEach(vertex -> vertex.touched = false);
    return taken;
  }

  /** How often an edge has changed in a way that may move a path. */
  long touches() {
    return touches;
  }

  /** Whatever moves either end later has the edge looked at again, with its cost by then. */
  private static boolean mayMovePaths(Vertex from, Edge edge, int cost) {
    return !from.isReached()
        || !edge.to.isReached()
        || edge.to.parent == from
        || from.cost + cost <= edge.to.cost;
  }

  private void touch(Vertex vertex) {
    touches++;
    if (!vertex.touched) {
      vertex.touched = true;
      touched.add(vertex);
    }
  }

  Outcome apply(long nowNanos, Message message) throws MalformedException {
    Vertex vertex = vertices.get(message.originator());
    if (vertex != null && isRepeat(vertex, message.body())) {
      vertex.tcs.advance(nowNanos, message.seqno(), vertex.tcs.ansn(), true);
      renew(nowNanos, vertex, message);
      return Outcome.UNCHANGED;
    }
    Tc tc = Tc.decode(local.family(), local.dialect(), message.body());
    vertex = obtain(message.originator());
    if (vertex == null) {
      return Outcome.STALE;
    }
    boolean mayBeLate =
        vertex.expiresNanos != 0
            && (vertex.edges.length > 0 || nowNanos - vertex.tcs.receivedNanos() < FAREWELL_NANOS);
    // The fragments of one ANSN may come in any order.
    if (!vertex.tcs.advance(nowNanos, message.seqno(), tc.ansn(), mayBeLate)
        && (tc.isWhole() || tc.ansn() != vertex.tcs.ansn())) {
      counters.add(Counter.STALE_TCS);
      return Outcome.STALE;
    }
    renew(nowNanos, vertex, message);
    Outcome outcome = merge(nowNanos, vertex, tc, message);
    if (tc.isWhole() && tc.entries().isEmpty()) {
      removeEdges(vertex, edge -> true);
      return Outcome.FAREWELL;
    }
    return outcome;
  }

  boolean isComplete() {
    return vertices.values().stream()
        .filter(Vertex::isReached)
        .allMatch(
            vertex ->
                vertex.expiresNanos != 0
                    && Arrays.stream(vertex.edges)
                        .allMatch(
                            edge -> edge.to.expiresNanos != 0 || local.owns(edge.to.address)));
  }

  /** Tells whether any edge expired. */
  boolean expire(long nowNanos) {
    if (nowNanos < firstExpiryNanos) {
      return false;
    }
    firstExpiryNanos = NEVER;
    boolean changed = false;
    for (Vertex vertex : List.copyOf(vertices.values())) {
      if (vertex.expiresNanos <= nowNanos) {
        vertex.expiresNanos = 0;
        vertex.body = null;
        changed |= removeEdges(vertex, edge -> true);
        forgetIfUnused(vertex);
        continue;
      }
      if (vertex.sweepNanos <= nowNanos) {
        vertex.sweepNanos = NEVER;
        changed |= removeEdges(vertex, edge -> edge.ansn != vertex.tcs.ansn());
      }
      firstExpiryNanos =
          Math.min(firstExpiryNanos, Math.min(vertex.expiresNanos, vertex.sweepNanos));
    }
    return changed;
  }

  private static boolean isRepeat(Vertex vertex, ByteBuffer body) {
    return vertex.body != null && body.equals(ByteBuffer.wrap(vertex.body));
  }

  private void renew(long nowNanos, Vertex vertex, Message message) {

    vertex.expiresNanos =
        nowNanos + Math.max(message.validityNanos(), local.settings().minTcValidityNanos());
    firstExpiryNanos = Math.min(firstExpiryNanos, vertex.expiresNanos);
  }

  private Outcome merge(long nowNanos, Vertex vertex, Tc tc, Message message) {
    boolean drifted = false;
    boolean changed = false;
    boolean complete = true;

    for (Tc.Entry entry : tc.entries()) {
      if (!entry.address().isUnicast() || entry.address().equals(vertex.address)) {
        continue;
      }
      Edge edge = obtainEdge(vertex, entry.address());
      if (edge == null) {
        complete = false;
        continue;
      }
      int cost = local.costs().of(entry.quality());
      if (edge.cost != cost) {
        // A new edge has no cost yet, so it counts as a sharp rise.
        changed |= Costs.isSharpRise(edge.cost, cost) || edge.cost >= Metric.INFINITE_COST;
        drifted = true;
        if (mayMovePaths(vertex, edge, cost)) {
          touch(edge.to);
        }
      }
      edge.cost = cost;
      edge.quality = entry.quality();
      edge.ansn = (char) tc.ansn();
    }
    boolean coversAll = vertex.tcs.completes(tc, message.seqno());
    boolean ranged = !coversAll && hasSoundBorders(vertex, tc);
    changed |=
        removeEdges(
            vertex,
            edge ->
                edge.ansn != tc.ansn() && (coversAll || (ranged && tc.covers(edge.to.address))));
    if (tc.isWhole() || Arrays.stream(vertex.edges).allMatch(edge -> edge.ansn == tc.ansn())) {
      vertex.sweepNanos = NEVER;
    } else {
      // Unlike olsrd's, this timer is not put off by further TCs. With borders, an old edge may be
      // in a fragment that was lost, so it lasts until all have come together, or for the validity.
      vertex.sweepNanos =
          Math.min(
              vertex.sweepNanos,
              tc.hasBorders() ? vertex.expiresNanos : nowNanos + BORDERLESS_GRACE_NANOS);
      firstExpiryNanos = Math.min(firstExpiryNanos, vertex.sweepNanos);
    }
    // A body is kept only if it is no larger than the edges it stands for, which bounds memory.
    vertex.body =
        complete && tc.entries().size() <= vertex.edges.length
            ? copy(message.body(), vertex.body)
            : null;
    return changed ? Outcome.CHANGED : drifted ? Outcome.DRIFTED : Outcome.UNCHANGED;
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

  /**
   * Into the old array if it fits: a new one would outlive the young heap, and hasten a full
   * collection.
   */
  private static byte[] copy(ByteBuffer body, byte @Nullable [] old) {
    byte[] bytes = old != null && old.length == body.remaining() ? old : new byte[body.remaining()];
    body.get(body.position(), bytes);
    return bytes;
  }

  private @Nullable Vertex obtain(Address address) {
    if (vertices.size() >= Limits.NODES && !vertices.containsKey(address)) {
      counters.add(Counter.REFUSED_NODES);
      return null;
    }
    return vertices.computeIfAbsent(address, Vertex::new);
  }

  private @Nullable Edge obtainEdge(Vertex from, Address target) {
    Edge edge = from.edgeTo(target);
    if (edge != null) {
      return edge;
    }
    if (edgeCount >= Limits.EDGES || from.edges.length >= Limits.EDGES_PER_NODE) {
      counters.add(Counter.REFUSED_EDGES);
      return null;
    }
    Vertex to = obtain(target);
    if (to == null) {
      return null;
    }
    edge = new Edge(to);
    from.insert(edge);
    touch(to);
    to.references++;
    edgeCount++;
    edge.reverse = to.edgeTo(from.address);
    if (edge.reverse != null) {
      edge.reverse.reverse = edge;
      touch(from);
    }
    return edge;
  }

  private boolean removeEdges(Vertex from, Predicate<Edge> doomed) {
    int kept = 0;
    for (Edge edge : from.edges) {
      if (!doomed.test(edge)) {
        from.edges[kept++] = edge;
        continue;
      }
      if (edge.reverse != null) {
        edge.reverse.reverse = null;
        touch(from);
      }
      edgeCount--;
      touch(edge.to);
      unpin(edge.to);
    }
    if (kept == from.edges.length) {
      return false;
    }
    from.edges = Arrays.copyOf(from.edges, kept);
    return true;
  }

  private void forgetIfUnused(Vertex vertex) {
    if (vertex.references == 0 && vertex.expiresNanos == 0) {
      vertices.remove(vertex.address, vertex);
    }
  }

  List<EdgeState> snapshot(long nowNanos, List<Tc.Entry> advertised) {
    Costs costs = local.costs();
    List<EdgeState> edges = new ArrayList<>();
    Set<Address> listed = new HashSet<>();
    for (Tc.Entry own : advertised) {
      listed.add(own.address());
      Vertex neighbor = vertex(own.address());
      boolean mutual = neighbor != null && neighbor.edgeTo(local.mainAddress()) != null;
      edges.add(
          new EdgeState(
              local.mainAddress(),
              own.address(),
              costs.lq(own.quality()),
              costs.nlq(own.quality()),
              costs.of(own.quality()),
              mutual,
              nowNanos));
    }
    for (Vertex from : vertices()) {
      for (Vertex.Edge edge : from.edges) {
        boolean mutual =
            edge.reverse != null
                || (edge.to.address.equals(local.mainAddress()) && listed.contains(from.address));
        edges.add(
            new EdgeState(
                from.address,
                edge.to.address,
                costs.lq(edge.quality),
                costs.nlq(edge.quality),
                edge.cost,
                mutual,
                from.expiresNanos));
      }
    }
    return Collections.unmodifiableList(edges);
  }
}
