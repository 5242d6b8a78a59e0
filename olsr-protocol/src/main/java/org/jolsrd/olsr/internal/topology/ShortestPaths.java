package org.jolsrd.olsr.internal.topology;

import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.topology.Vertex.Edge;
import org.jolsrd.olsr.wire.Dialect;
import org.jspecify.annotations.Nullable;

/**
 * The shortest-path tree over the topology set. A change repairs only the part of the tree that it
 * touches, so its cost does not grow with the mesh.
 */
final class ShortestPaths {
  private final boolean needsBothEnds;
  private final Vertex self;
  private final VertexHeap heap = new VertexHeap();

  /** Like olsrd, LQ meshes use an edge only if both ends list it; RFC peers list only one end. */
  ShortestPaths(Dialect dialect, Vertex self) {
    this.needsBothEnds = dialect == Dialect.LQ;
    this.self = self;
  }

  /** A repair finds the edges into a vertex as the reverses of those out of it. */
  boolean canRepair() {
    return needsBothEnds;
  }

  /** Builds the tree anew, and reports each vertex that it reaches. */
  void rebuild(Collection<Vertex> all, Consumer<Vertex> changed) {
    all.forEach(vertex -> vertex.firstHop = null);
    all.forEach(this::offerSeed);
    settle(changed);
  }

  /** Follows changes of the edges into some vertices, and reports each whose path may differ. */
  void repair(List<Vertex> touched, Consumer<Vertex> changed) {
    List<Vertex> orphans = new ArrayList<>();
    for (Vertex vertex : touched) {
      if (vertex.isReached() && !isSupported(vertex)) {
        orphan(vertex, orphans);
      }
    }
    for (int i = 0; i < orphans.size(); i++) {
      Vertex orphan = orphans.get(i);
      for (Edge edge : orphan.edges) {
        if (edge.to.isReached() && edge.to.parent == orphan) {
          orphan(edge.to, orphans);
        }
      }
    }
    touched.forEach(this::offerInbound);
    orphans.forEach(this::offerInbound);
    settle(changed);
    orphans.stream().filter(orphan -> !orphan.isReached()).forEach(changed);
  }

  /** The vertices that any path leads to from some, by way of the allowed ones alone. */
  Set<Vertex> reachable(Iterable<Vertex> starts, Predicate<Vertex> allowed) {
    return Sets.newHashSet(
        Traverser.<Vertex>forGraph(
                vertex ->
                    Arrays.stream(vertex.edges)
                        .filter(edge -> isUsable(edge) && edge.to != self && allowed.test(edge.to))
                        .map(edge -> edge.to)
                        .toList())
            .breadthFirst(starts));
  }

  /** Whether the last edge of a vertex's path is still there, at the same cost. */
  private boolean isSupported(Vertex vertex) {
    Vertex parent = vertex.parent;
    if (parent == null) {
      return true;
    }
    Edge edge = parent.edgeTo(vertex.address);
    return edge != null
        && edge.to == vertex
        && isUsable(edge)
        && parent.cost + edge.cost == vertex.cost;
  }

  private static void orphan(Vertex vertex, List<Vertex> orphans) {
    vertex.firstHop = null;
    orphans.add(vertex);
  }

  private void offerSeed(Vertex vertex) {
    if (vertex.seed != null) {
      offer(vertex, null, vertex.seed.cost(), vertex.seed.hops(), vertex.seed);
    }
  }

  private void offerInbound(Vertex vertex) {
    offerSeed(vertex);
    for (Edge edge : vertex.edges) {
      if (edge.reverse != null) {
        relax(edge.to, edge.reverse);
      }
    }
  }

  private void settle(Consumer<Vertex> changed) {
    while (!heap.isEmpty()) {
      Vertex nearest = heap.poll();
      for (Edge edge : nearest.edges) {
        relax(nearest, edge);
      }
      changed.accept(nearest);
    }
  }

  private void relax(Vertex from, Edge edge) {
    if (from.firstHop != null && isUsable(edge)) {
      offer(edge.to, from, from.cost + edge.cost, from.hops + 1, from.firstHop);
    }
  }

  private boolean isUsable(Edge edge) {
    return edge.cost < Metric.INFINITE_COST && (edge.reverse != null || !needsBothEnds);
  }

  private void offer(
      Vertex vertex, @Nullable Vertex parent, long cost, int hops, FirstHop firstHop) {
    if (vertex != self && isBetter(vertex, cost, hops, firstHop)) {
      vertex.parent = parent;
      vertex.cost = cost;
      vertex.hops = hops;
      vertex.firstHop = firstHop;
      heap.lower(vertex);
    }
  }

  /** Ties fall the same way whatever the order of arrival, so equal paths do not take turns. */
  private static boolean isBetter(Vertex vertex, long cost, int hops, FirstHop firstHop) {
    if (vertex.firstHop == null) {
      return true;
    }
    if (cost != vertex.cost) {
      return cost < vertex.cost;
    }
    return hops != vertex.hops
        ? hops < vertex.hops
        : firstHop.nextHop().compareTo(vertex.firstHop.nextHop()) < 0;
  }
}
