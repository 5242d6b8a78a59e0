package org.jolsrd.olsr;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jolsrd.olsr.wire.Dialect;
import org.jspecify.annotations.Nullable;

/** Dijkstra's algorithm over the topology set, with a binary heap that is reused between runs. */
final class ShortestPaths {
  private static final int SETTLED = -1;

  private final boolean needsBothEnds;
  private Vertex[] heap = new Vertex[16];
  private int size;
  private int round;

  /** Like olsrd, LQ meshes use an edge only if both ends list it; RFC peers list only one end. */
  ShortestPaths(Dialect dialect) {
    needsBothEnds = dialect == Dialect.LQ;
  }

  /** Starts a run. No path passes through {@code self}. */
  void begin(@Nullable Vertex self) {
    round++;
    if (self != null) {
      self.round = round;
      self.heapIndex = SETTLED;
    }
  }

  /** Offers a path to a vertex. */
  void relax(Vertex vertex, long cost, int hops, Link firstHop) {
    if (vertex.round != round) {
      vertex.round = round;
      if (size == heap.length) {
        heap = Arrays.copyOf(heap, 2 * size);
      }
      vertex.heapIndex = size++;
    } else if (vertex.heapIndex == SETTLED || !isBetter(vertex, cost, hops, firstHop)) {
      return;
    }
    vertex.cost = cost;
    vertex.hops = hops;
    vertex.firstHop = firstHop;
    siftUp(vertex);
  }

  /** Reports each reachable vertex, nearest first, with its cost, hops and first hop set. */
  void finish(Consumer<Vertex> reached) {
    while (size > 0) {
      Vertex nearest = poll();
      Link firstHop = requireNonNull(nearest.firstHop);
      for (Vertex.Edge edge : nearest.edges) {
        if (edge.cost < Metric.INFINITE_COST && (edge.mutual || !needsBothEnds)) {
          relax(edge.to, nearest.cost + edge.cost, nearest.hops + 1, firstHop);
        }
      }
      reached.accept(nearest);
    }
  }

  /** Ties fall the same way whatever the order of arrival, so equal paths do not take turns. */
  private static boolean isBetter(Vertex vertex, long cost, int hops, Link firstHop) {
    if (cost != vertex.cost) {
      return cost < vertex.cost;
    }
    return hops != vertex.hops
        ? hops < vertex.hops
        : firstHop.remote.compareTo(requireNonNull(vertex.firstHop).remote) < 0;
  }

  private void siftUp(Vertex vertex) {
    int index = vertex.heapIndex;
    while (index > 0 && heap[(index - 1) / 2].cost > vertex.cost) {
      place(heap[(index - 1) / 2], index);
      index = (index - 1) / 2;
    }
    place(vertex, index);
  }

  private Vertex poll() {
    Vertex top = heap[0];
    Vertex last = heap[--size];
    int index = 0;
    for (int child = 1; child < size; child = 2 * index + 1) {
      if (child + 1 < size && heap[child + 1].cost < heap[child].cost) {
        child++;
      }
      if (heap[child].cost >= last.cost) {
        break;
      }
      place(heap[child], index);
      index = child;
    }
    place(last, index);
    top.heapIndex = SETTLED;
    return top;
  }

  private void place(Vertex vertex, int index) {
    heap[index] = vertex;
    vertex.heapIndex = index;
  }
}
