package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.MessageNumbers;
import org.jolsrd.olsr.internal.local.OlsrInterface;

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

  void send(long nowNanos, OlsrInterface via, int type, ByteBuffer body, long latestNanos) {
    long untilNanos =
        Math.max(paidUntilNanos, nowNanos) + body.remaining() * SECOND / BYTES_PER_SECOND;
    if (untilNanos - nowNanos > BURST_BYTES * SECOND / BYTES_PER_SECOND) {
      counters.add(Counter.REPAIRS_THROTTLED);
      return;
    }
    paidUntilNanos = untilNanos;
    via.queue(numbers.message(type, SECOND, 1, body), latestNanos);
  }
}
