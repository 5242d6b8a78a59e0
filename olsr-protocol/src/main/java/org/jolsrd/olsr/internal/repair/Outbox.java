package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.MessageNumbers;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.wire.Message;

/**
 * Sends the messages of an exchange, within a budget that no neighbour can make this node exceed.
 */
final class Outbox {
  private static final long BYTES_PER_SECOND = 8192;

  /** Enough to bring a neighbour the whole of a mesh of 5,000 nodes. */
  private static final long BURST_BYTES = 512 * 1024;

  private final MessageNumbers numbers;
  private final Counters counters;
  private long paidUntilNanos;

  Outbox(MessageNumbers numbers, Counters counters) {
    this.numbers = numbers;
    this.counters = counters;
  }

  void send(
      long nowNanos, OlsrInterface via, int copies, int type, ByteBuffer body, long latestNanos) {
    long untilNanos =
        Math.max(paidUntilNanos, nowNanos) + copies * SECOND * body.remaining() / BYTES_PER_SECOND;
    if (untilNanos - nowNanos > BURST_BYTES * SECOND / BYTES_PER_SECOND) {
      counters.add(Counter.REPAIRS_THROTTLED);
      return;
    }
    paidUntilNanos = untilNanos;
    Message message = numbers.message(type, SECOND, 1, body);
    for (int copy = 1; copy < copies; copy++) {
      via.queue(message, nowNanos);
      via.flush();
    }
    via.queue(message, latestNanos);
  }
}
