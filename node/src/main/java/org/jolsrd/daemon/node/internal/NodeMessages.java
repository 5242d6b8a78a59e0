package org.jolsrd.daemon.node.internal;

import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;

/** How plugins reach other nodes. */
public interface NodeMessages {
  /** Floods a plugin's message for at most {@code ttl} hops. */
  void flood(long nowNanos, int type, long validityNanos, int ttl, ByteBuffer body);

  /** For a plugin that relays by itself. */
  List<Adjacency> adjacencies(long nowNanos);
}
