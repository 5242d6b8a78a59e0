package org.jolsrd.olsr.internal.topology;

import java.util.ArrayList;
import java.util.List;

/** A binary heap by path cost. Each vertex knows its place, so its cost can be lowered there. */
final class VertexHeap {
  static final int ABSENT = -1;

  private final List<Vertex> heap = new ArrayList<>();

  boolean isEmpty() {
    return heap.isEmpty();
  }

  /** Adds a vertex, or moves it up after its cost fell. */
  void lower(Vertex vertex) {
    int index = vertex.heapIndex;
    if (index == ABSENT) {
      index = heap.size();
      heap.add(vertex);
    }
    while (index > 0 && heap.get((index - 1) / 2).cost > vertex.cost) {
      place(heap.get((index - 1) / 2), index);
      index = (index - 1) / 2;
    }
    place(vertex, index);
  }

  Vertex poll() {
    Vertex top = heap.get(0);
    Vertex last = heap.remove(heap.size() - 1);
    if (last != top) {
      int index = 0;
      for (int child = 1; child < heap.size(); child = 2 * index + 1) {
        if (child + 1 < heap.size() && heap.get(child + 1).cost < heap.get(child).cost) {
          child++;
        }
        if (heap.get(child).cost >= last.cost) {
          break;
        }
        place(heap.get(child), index);
        index = child;
      }
      place(last, index);
    }
    top.heapIndex = ABSENT;
    return top;
  }

  private void place(Vertex vertex, int index) {
    heap.set(index, vertex);
    vertex.heapIndex = index;
  }
}
