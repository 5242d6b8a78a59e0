package org.jolsrd.daemon.node;

import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.daemon.node.internal.NodeMessages;
import org.jolsrd.olsr.Router;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;

/** Passes plugins on to the router, once there is one. */
record MessagePart(Node node) implements NodeMessages {
  @Override
  public void flood(long nowNanos, int type, long validityNanos, int ttl, ByteBuffer body) {
    Router router = node.router();
    if (router != null) {
      router.flood(nowNanos, type, validityNanos, ttl, body);
    }
  }

  @Override
  public List<Adjacency> adjacencies(long nowNanos) {
    Router router = node.router();
    return router == null ? List.of() : router.adjacencies(nowNanos);
  }
}
