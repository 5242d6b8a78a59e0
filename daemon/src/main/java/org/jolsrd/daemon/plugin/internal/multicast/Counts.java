package org.jolsrd.daemon.plugin.internal.multicast;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jolsrd.daemon.node.internal.multicast.Count;
import org.jolsrd.daemon.node.internal.multicast.IpPacket;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.internal.PacketSocket;
import org.jspecify.annotations.Nullable;

/** A plugin's counters in olsrctl, such as bmf_duplicates. For any thread. */
final class Counts implements Consumer<Count> {
  /** A send that tells whether there was room. */
  @FunctionalInterface
  interface Send {
    boolean run() throws IOException;
  }

  private final String prefix;
  private final Map<Count, AtomicLong> values =
      Maps.immutableEnumMap(Maps.toMap(List.of(Count.values()), unused -> new AtomicLong()));

  Counts(String prefix) {
    this.prefix = prefix;
  }

  @Override
  public void accept(Count count) {
    add(count, 1);
  }

  void add(Count count, long amount) {
    requireNonNull(values.get(count)).addAndGet(amount);
  }

  /** Delivers a packet if that can be done at once, and counts the outcome. */
  void deliver(String interfaceName, Send send) {
    try {
      accept(send.run() ? Count.DELIVERED : Count.QUEUE_DROPS);
    } catch (IOException e) {
      onSendError(interfaceName, e);
    }
  }

  /** The socket is null while the interface is down. */
  void deliver(String interfaceName, @Nullable PacketSocket socket, IpPacket packet) {
    if (socket == null) {
      accept(Count.SEND_ERRORS);
    } else {
      deliver(interfaceName, () -> socket.send(packet.bytes(), packet.destination()));
    }
  }

  void onSendError(String interfaceName, IOException failure) {
    accept(Count.SEND_ERRORS);
    Log.warnOnce("{}: cannot send on {}: {}", prefix, interfaceName, Text.cause(failure));
  }

  void show(RoutingAccess routing) {
    routing.setCounters(prefix, this::snapshot);
  }

  void hide(RoutingAccess routing) {
    routing.setCounters(prefix, Map::of);
  }

  private Map<String, Long> snapshot() {
    Map<String, Long> named = new LinkedHashMap<>();
    values.forEach((count, value) -> named.put(prefix + "_" + Text.lower(count), value.get()));
    return named;
  }
}
