package org.jolsrd.olsr.internal.flooding;

import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.internal.topology.HnaFilter;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/** The default forwarding algorithm (RFC 3626, section 3.4.1), for known and unknown types. */
public final class Flooding {
  private final LocalNode local;
  private final LinkStateDatabase database;
  private final DuplicateSet duplicates;

  public Flooding(LocalNode local, LinkStateDatabase database) {
    this.local = local;
    this.database = database;
    this.duplicates = new DuplicateSet(local);
  }

  public void receive(
      long nowNanos, OlsrInterface from, Neighborhood.@Nullable Sender sender, Message received)
      throws MalformedException {
    if (sender == null || !sender.symmetric()) {
      local.count(Counter.NOT_SYMMETRIC);
      return;
    }
    Message message = HnaFilter.apply(local.settings().gatewayFilter(), received);
    if (message == null) {
      return;
    }
    boolean mayRelay =
        (sender.selector() || relaysUnasked(nowNanos, sender, message))
            && message.ttl() > 1
            && message.hops() < Message.MAX_TTL;
    DuplicateSet.Verdict verdict = duplicates.admit(nowNanos, message, mayRelay);
    boolean isNews = verdict.process() && database.onFlood(nowNanos, from.mesh(), message);

    if (verdict.relay()) {
      // Whether the first copy was news is no longer known, so a second one does not wait.
      // Nor does a name lookup, which would lose a second on every hop.
      boolean urgent = isNews || !verdict.process() || message.type() == Message.DISCOVERY;
      relay(
          from,
          message.relayed(),
          urgent
              ? local.updates().soon(nowNanos)
              : nowNanos + Math.min(Durations.RIDE_NANOS, message.validityNanos() / 32));
    }
  }

  /**
   * A node that has just started cannot ask for MIDs and HNAs, and the next may be half a minute
   * away. So they are relayed even before the sender has learnt that it needs this node as an MPR.
   */
  private boolean relaysUnasked(long nowNanos, Neighborhood.Sender sender, Message message) {
    return sender.mayMissNewcomer()
        && (message.type() == Message.MID || message.type() == Message.HNA)
        && !local.allNodesRepair(nowNanos)
        && local.settings().willingness() != Hello.WILL_NEVER;
  }

  public void expire(long nowNanos) {
    duplicates.expire(nowNanos);
  }

  private void relay(OlsrInterface from, Message message, long latestNanos) {
    local.count(Counter.MESSAGES_RELAYED);
    for (OlsrInterface via : local.interfaces()) {
      if (via.relaysFrom(from)) {
        via.queue(message, latestNanos);
      }
    }
  }
}
