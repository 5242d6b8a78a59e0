package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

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
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.Vertex.Edge;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Tc;
import org.jspecify.annotations.Nullable;

/** The graph that TCs describe (RFC 3626, section 4.4). */
final class TopologySet {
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
  private final Map<Address, Vertex> vertices = new HashMap<>();
  private List<Vertex> touched = new ArrayList<>();
  private boolean mayMovePaths;
  private int edgeCount;
  private long firstExpiryNanos = NEVER;

  TopologySet(LocalNode local) {
    this.local = local;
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

  /** Counts a late TC, and asks for routes if a change since the last call may move a path. */
  Outcome announce(long nowNanos, Outcome outcome) {
    if (outcome == Outcome.STALE) {
      local.count(Counter.STALE_TCS);
    } else if (mayMovePaths && outcome == Outcome.DRIFTED) {
      local.spf().requestPathsAfterDrift(nowNanos, vertices.size());
    } else if (mayMovePaths) {
      local.spf().requestPaths(nowNanos);
    }
    mayMovePaths = false;
    return outcome;
  }

  /** Whatever moves either end later has the edge looked at again, with its cost by then. */
  private static boolean mayMovePaths(Vertex from, Edge edge, int cost) {
    return !from.isReached()
        || !edge.to.isReached()
        || edge.to.parent == from
        || from.cost + cost <= edge.to.cost;
  }

  private void touch(Vertex vertex) {
    mayMovePaths = true;
    if (!vertex.touched) {
      vertex.touched = true;
      touched.add(vertex);
    }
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

  void expire(long nowNanos) {
    if (nowNanos < firstExpiryNanos) {
      return;
    }
    firstExpiryNanos = NEVER;
    for (Vertex vertex : List.copyOf(vertices.values())) {
      if (vertex.expiresNanos <= nowNanos) {
        vertex.expiresNanos = 0;
        vertex.body = null;
        removeEdges(vertex, edge -> true);
        forgetIfUnused(vertex);
        continue;
      }
      if (vertex.sweepNanos <= nowNanos) {
        vertex.sweepNanos = NEVER;
        removeEdges(vertex, edge -> edge.ansn != vertex.tcs.ansn);
      }
      firstExpiryNanos =
          Math.min(firstExpiryNanos, Math.min(vertex.expiresNanos, vertex.sweepNanos));
    }
    announce(nowNanos, Outcome.CHANGED);
  }

  void renew(Vertex vertex, long bornNanos, long validityNanos) {
    vertex.expiresNanos =
        bornNanos + Math.max(validityNanos, local.settings().minTcValidityNanos());
    firstExpiryNanos = Math.min(firstExpiryNanos, vertex.expiresNanos);
  }

  /** Has the edges that the newest ANSN has not renewed end by then. */
  void sweepBy(Vertex vertex, long nanos) {
    boolean isClean = true;
    for (Edge edge : vertex.edges) {
      isClean &= edge.ansn == vertex.tcs.ansn;
    }
    vertex.sweepNanos = isClean ? NEVER : Math.min(vertex.sweepNanos, nanos);
    firstExpiryNanos = Math.min(firstExpiryNanos, vertex.sweepNanos);
  }

  /**
   * Adds or renews a TC's edges, and then removes some.
   *
   * @param body that of the TC, if the same again would change nothing
   */
  Outcome put(Vertex vertex, Tc tc, @Nullable ByteBuffer body, Predicate<Edge> doomed) {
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
    boolean isFarewell = tc.isWhole() && tc.entries().isEmpty();
    changed |= removeEdges(vertex, isFarewell ? edge -> true : doomed);
    // A body is kept only if it is no larger than the edges it stands for, which bounds memory.
    vertex.body =
        body != null && complete && tc.entries().size() <= vertex.edges.length
            ? copy(body, vertex.body)
            : null;
    if (isFarewell) {
      return Outcome.FAREWELL;
    }
    return changed ? Outcome.CHANGED : drifted ? Outcome.DRIFTED : Outcome.UNCHANGED;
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

  /** Null if there is no room. */
  @Nullable Vertex obtain(Address address) {
    if (vertices.size() >= Limits.NODES && !vertices.containsKey(address)) {
      local.count(Counter.REFUSED_NODES);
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
      local.count(Counter.REFUSED_EDGES);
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
    Address self = local.mainAddress();
    List<EdgeState> edges = new ArrayList<>();
    Set<Address> listed = new HashSet<>();
    for (Tc.Entry own : advertised) {
      listed.add(own.address());
      Vertex neighbor = vertex(own.address());
      boolean mutual = neighbor != null && neighbor.edgeTo(self) != null;
      edges.add(state(self, own.address(), own.quality(), mutual, nowNanos));
    }
    for (Vertex from : vertices()) {
      for (Edge edge : from.edges) {
        Address to = edge.to.address;
        boolean mutual = edge.reverse != null || (to.equals(self) && listed.contains(from.address));
        edges.add(state(from.address, to, edge.quality, mutual, from.expiresNanos));
      }
    }
    return Collections.unmodifiableList(edges);
  }

  private EdgeState state(Address from, Address to, int quality, boolean mutual, long untilNanos) {
    Costs costs = local.costs();
    return new EdgeState(
        from, to, costs.lq(quality), costs.nlq(quality), costs.of(quality), mutual, untilNanos);
  }
}
