package org.jolsrd.daemon.node.internal.multicast;

import static com.google.common.base.Preconditions.checkState;
import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** A bounded queue that lets a burst out at once, and then one item per interval. */
final class PacedQueue<T> {
  private final int capacity;
  private final long intervalNanos;
  private final long slackNanos;
  private final ArrayDeque<T> items = new ArrayDeque<>();
  private long dueNanos = Long.MIN_VALUE;

  PacedQueue(int capacity, int burst, long intervalNanos) {
    this.capacity = capacity;
    this.intervalNanos = intervalNanos;
    this.slackNanos = (burst - 1) * intervalNanos;
  }

  boolean isFull() {
    return items.size() == capacity;
  }

  void add(T item) {
    checkState(!isFull());
    items.add(item);
  }

  long nextDeadlineNanos() {
    return items.isEmpty() ? NEVER : dueNanos;
  }

  @Nullable T poll(long nowNanos) {
    if (nowNanos < nextDeadlineNanos()) {
      return null;
    }
    dueNanos = Math.max(dueNanos, nowNanos - slackNanos) + intervalNanos;
    return items.poll();
  }
}
