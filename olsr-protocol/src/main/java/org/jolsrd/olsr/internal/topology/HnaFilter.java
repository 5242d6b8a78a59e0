package org.jolsrd.olsr.internal.topology;

import java.util.List;
import java.util.Optional;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jspecify.annotations.Nullable;

/** Applies a {@link GatewayFilter}. */
public final class HnaFilter {
  private HnaFilter() {}

  static boolean concerns(GatewayFilter filter, Address originator) {
    return filter.originators().contains(originator) != filter.allowlist();
  }

  /** Null if nothing of the message is left. */
  public static @Nullable Message apply(GatewayFilter filter, Message message)
      throws MalformedException {
    if (message.type() != Message.HNA || !concerns(filter, message.originator())) {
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
