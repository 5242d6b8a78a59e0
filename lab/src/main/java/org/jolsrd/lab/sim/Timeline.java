package org.jolsrd.lab.sim;

import java.util.PriorityQueue;

/** Virtual time: runs events in the order of their times, then of their scheduling. */
public final class Timeline {
  private record Event(long nanos, long order, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return nanos != other.nanos
          ? Long.compare(nanos, other.nanos)
          : Long.compare(order, other.order);
    }
  }

  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long nowNanos;
  private long scheduled;

  public long nowNanos() {
    return nowNanos;
  }

  public void at(long nanos, Runnable action) {
    events.add(new Event(Math.max(nanos, nowNanos), scheduled++, action));
  }

  public void after(long delayNanos, Runnable action) {
    at(nowNanos + delayNanos, action);
  }

  public void every(long intervalNanos, Runnable action) {
    after(
        intervalNanos,
        () -> {
          action.run();
          every(intervalNanos, action);
        });
  }

  public void run(long nanos) {
    long endNanos = nowNanos + nanos;
    while (!events.isEmpty() && events.element().nanos <= endNanos) {
      Event event = events.remove();
      nowNanos = event.nanos;
      event.action.run();
    }
    nowNanos = endNanos;
  }
}
