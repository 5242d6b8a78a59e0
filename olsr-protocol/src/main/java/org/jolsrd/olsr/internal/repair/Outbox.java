package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.RecordStore;
import org.jolsrd.olsr.wire.Message;

/**
 * Sends the messages of an exchange, within a budget that no neighbour can make this node exceed.
 */
final class Outbox {
  /** What may go at once in a small mesh. */
  private static final long MIN_BURST_BYTES = 512 * 1024;

  /** For a record's header, and its item in an inventory. */
  private static final long BYTES_PER_RECORD = 64;

  private final LocalNode local;
  private final RecordStore store;
  private long paidUntilNanos;

  Outbox(LocalNode local, RecordStore store) {
    this.local = local;
    this.store = store;
  }

  void send(long nowNanos, Peer peer, int type, ByteBuffer body, long latestNanos) {
    // Enough to bring a neighbour the whole mesh, and another one that comes soon after.
    long burstBytes =
        Math.max(MIN_BURST_BYTES, 2 * (store.bodyBytes() + BYTES_PER_RECORD * store.size()));
    long untilNanos =
        Math.max(paidUntilNanos, nowNanos)
            + Durations.REPAIR_BUDGET_NANOS * peer.copies() * body.remaining() / burstBytes;
    if (untilNanos - nowNanos > Durations.REPAIR_BUDGET_NANOS) {
      local.count(Counter.REPAIRS_THROTTLED);
      return;
    }
    paidUntilNanos = untilNanos;
    Message message = local.numbers().message(type, SECOND, 1, body);
    for (int copy = 1; copy < peer.copies(); copy++) {
      peer.via().queue(message, nowNanos);
      peer.via().flush();
    }
    peer.via().queue(message, latestNanos);
  }
}
