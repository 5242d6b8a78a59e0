package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.SECOND;

import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/** The default forwarding algorithm (RFC 3626, section 3.4.1), for known and unknown types. */
final class Flooding {
  /** How long a message without news may wait for a packet that leaves anyway. */
  private static final long MAX_WAIT_NANOS = SECOND;

  private final LocalNode local;
  private final LinkStateDatabase database;
  private final DuplicateSet duplicates;
  private final Agenda agenda;
  private final Counters counters;

  Flooding(LocalNode local, LinkStateDatabase database, Agenda agenda, Counters counters) {
    this.local = local;
    this.database = database;
    this.agenda = agenda;
    this.counters = counters;
    this.duplicates = new DuplicateSet(counters);
  }

  void receive(long nowNanos, @Nullable Link link, Message received) throws MalformedException {
    if (link == null || !link.neighbor.isSymmetric()) {
      counters.add(Counter.NOT_SYMMETRIC);
      return;
    }
    Message message = local.settings.gatewayFilter().apply(received);
    if (message == null) {
      return;
    }
    boolean mayRelay =
        link.neighbor.isSelector(nowNanos) && message.ttl() > 1 && message.hops() < Message.MAX_TTL;
    DuplicateSet.Verdict verdict = duplicates.admit(nowNanos, message, mayRelay);
    boolean isNews = verdict.process() && database.apply(nowNanos, link.via.mesh, message);

    if (verdict.relay()) {
      // Whether the first copy was news is no longer known, so a second one does not wait.
      boolean urgent = isNews || !verdict.process();
      relay(
          link.via,
          message.relayed(),
          urgent
              ? agenda.soon(nowNanos)
              : nowNanos + Math.min(MAX_WAIT_NANOS, message.validityNanos() / 32));
    }
  }

  void expire(long nowNanos) {
    duplicates.expire(nowNanos);
    database.expire(nowNanos);
  }

  private void relay(OlsrInterface from, Message message, long latestNanos) {
    counters.add(Counter.MESSAGES_RELAYED);
    for (OlsrInterface via : local.interfaces) {
      boolean leaves =
          switch (via.settings().mode()) {
            case MESH -> true;
            case ETHER -> via != from;
            case SILENT -> false;
          };
      if (leaves) {
        via.queue(message, latestNanos);
      }
    }
  }
}
