package org.jolsrd.olsr.internal.emission;

/**
 * When a periodic message is due. It may go in the last quarter of its interval, so that it can
 * share a packet with others (RFC 3626, section 3.5).
 */
final class MessageTimer {
  private long readyNanos;
  private long dueNanos;

  long dueNanos() {
    return dueNanos;
  }

  /** Whether to send now; if so, the next interval starts. */
  boolean take(long nowNanos, long intervalNanos) {
    if (nowNanos < readyNanos) {
      return false;
    }
    restart(nowNanos, intervalNanos);
    return true;
  }

  void restart(long nowNanos, long intervalNanos) {
    readyNanos = nowNanos + intervalNanos - intervalNanos / 4;
    dueNanos = nowNanos + intervalNanos;
  }

  /** Lets the message go with the next packet. */
  void hasten() {
    readyNanos = 0;
  }
}
