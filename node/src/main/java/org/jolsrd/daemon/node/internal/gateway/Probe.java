package org.jolsrd.daemon.node.internal.gateway;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.util.function.Consumer;
import org.jolsrd.olsr.net.Address;

/** Asks one gateway, through a tunnel, whether it ends that tunnel. */
final class Probe {
  /** So many echoes, a tick apart, must go unanswered for a gateway to have failed. */
  private static final int PATIENCE = 20;

  private static final long SLOW_NANOS = 500 * MILLISECOND;

  final Address gateway;
  private boolean answered;
  private int unanswered;
  private long nextNanos;

  Probe(Address gateway) {
    this.gateway = gateway;
  }

  /** Echoes are counted and not timed, so that a slow start or a stall condemns no gateway. */
  void send(long nowNanos, Consumer<Address> echo) {
    if (nowNanos >= nextNanos) {
      unanswered++;
      nextNanos = hasFailed() ? nowNanos + SLOW_NANOS : 0;
      echo.accept(gateway);
    }
  }

  void onAnswer(long nowNanos, Address sender) {
    if (sender.equals(gateway)) {
      answered = true;
      unanswered = 0;
      nextNanos = nowNanos + SLOW_NANOS;
    }
  }

  boolean isAnswered() {
    return answered;
  }

  boolean hasFailed() {
    return unanswered >= PATIENCE;
  }
}
