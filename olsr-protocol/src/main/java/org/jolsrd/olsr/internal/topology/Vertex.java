package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A node of the topology graph, with the edges that its TCs list. */
final class Vertex {
  private static final Edge[] NO_EDGES = {};

  /** A topology tuple (RFC 3626, section 4.4). */
  static final class Edge {
    final Vertex to;
    int quality;
    int cost;
    char ansn;

    /** Null unless the other end lists this node too. */
    @Nullable Edge reverse;

    Edge(Vertex to) {
      this.to = to;
    }
  }

  final Address address;
  final Prefix host;

  /** Sorted by the address that they lead to. */
  Edge[] edges = NO_EDGES;

  /** Edges that lead here, and pins. */
  int references;

  /** Whether an edge that leads here changed since routes were calculated. */
  boolean touched;

  /** Of the latest TC; 0 if there is none. */
  long expiresNanos;

  final TcSequence tcs = new TcSequence();
  boolean hasHadRecords;

  /** The body of the latest TC, while receiving it again would change nothing. */
  byte @Nullable [] body;

  /** When edges that the current ANSN has not renewed are dropped. */
  long sweepNanos = NEVER;

  /** When it last got a route after having none. */
  long reachedNanos;

  // The place in the shortest-path tree, kept here so that a calculation looks nothing up.
  @Nullable FirstHop seed;
  @Nullable FirstHop firstHop;
  @Nullable Vertex parent;
  int hops;
  long cost;
  int heapIndex = VertexHeap.ABSENT;

  Vertex(Address address) {
    this.address = address;
    this.host = Prefix.host(address);
  }

  boolean isReached() {
    return firstHop != null;
  }

  boolean repeats(ByteBuffer tc) {
    return body != null && tc.equals(ByteBuffer.wrap(body));
  }

  @Nullable Edge edgeTo(Address target) {
    int index = search(target);
    return index < 0 ? null : edges[index];
  }

  void insert(Edge edge) {
    int index = -search(edge.to.address) - 1;
    Edge[] grown = Arrays.copyOf(edges, edges.length + 1);
    System.arraycopy(edges, index, grown, index + 1, edges.length - index);
    grown[index] = edge;
    edges = grown;
  }

  private int search(Address target) {
    int low = 0;
    int high = edges.length - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = edges[middle].to.address.compareTo(target);
      if (order == 0) {
        return middle;
      }
      if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -low - 1;
  }
}
