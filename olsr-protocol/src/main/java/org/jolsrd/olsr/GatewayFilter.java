package org.jolsrd.olsr;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jspecify.annotations.Nullable;

/** Whose default routes are taken out of HNAs, before they are used or relayed. */
public record GatewayFilter(Set<Address> originators, boolean allowlist) {
  public static final GatewayFilter NONE = new GatewayFilter(Set.of(), false);

  boolean concerns(Address originator) {
    return originators.contains(originator) != allowlist;
  }

  /** Null if nothing of the message is left. */
  @Nullable Message apply(Message message) throws MalformedException {
    if (message.type() != Message.HNA || !concerns(message.originator())) {
      return message;
    }
    Family family = message.originator().family();
    List<Hna.Entry> kept =
        Hna.decode(family, message.body()).entries().stream()
            .filter(
                entry -> Optional.ofNullable(entry.network()).filter(Gateway::isInternet).isEmpty())
            .toList();
    return kept.isEmpty()
        ? null
        : new Message(
            Message.HNA,
            message.vtime(),
            message.originator(),
            message.ttl(),
            message.hops(),
            message.seqno(),
            new Hna(kept).encode(family, Packet.MAX_BYTES).get(0));
  }
}
