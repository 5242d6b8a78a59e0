package org.jolsrd.daemon.plugin.internal.multicast;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.OlsrSocket;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.multicast.BmfPacket;
import org.jolsrd.daemon.node.internal.multicast.Count;
import org.jolsrd.netlink.internal.MeshSocket;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/**
 * bmf's UDP port on the OLSR interfaces. Only a socket on the wildcard address hears broadcasts,
 * and only one on our own address sends from it, so each interface has two.
 */
final class MeshPorts {
  /** Enough for a video's key frame, which comes faster than a radio sends it. */
  private static final int MAX_WAITING = 256;

  private static final long RETRY_NANOS = MILLISECOND;

  private record Place(String device, int interfaceIndex, Address address) {}

  private record Waiting(ByteBuffer payload, Peer to) {}

  private record Exit(Place place, Address broadcast, ArrayDeque<Waiting> waiting) {}

  private final Counts counts;
  private final OpenPorts<Place, MeshSocket> sockets;
  private final Loop.Alarm retry = DataLoop.LOOP.alarm(this::sendWaiting);
  private Map<String, Exit> exits = Map.of();
  private Set<Address> ownAddresses = Set.of();

  MeshPorts(Counts counts, BiConsumer<Address, ByteBuffer> receiver) {
    this.counts = counts;
    sockets =
        new OpenPorts<>(
            place -> "bmf cannot open UDP port " + BmfPacket.PORT + " on " + place.device,
            counts,
            place -> new MeshSocket(place.device, new Peer(place.address, BmfPacket.PORT)),
            (place, socket) ->
                socket.read(
                    datagram -> {
                      if (!ownAddresses.contains(datagram.sender().address())) {
                        receiver.accept(datagram.sender().address(), datagram.payload());
                      }
                    }));
  }

  void retain(Map<String, Binding> bindings) {
    Map<String, Exit> next = new HashMap<>();
    Set<Place> places = new HashSet<>();
    bindings.forEach(
        (name, binding) -> {
          OlsrSocket.Endpoint at = binding.endpoint();
          Place own = new Place(at.device(), at.interfaceIndex(), at.address());
          places.add(own);
          places.add(new Place(at.device(), at.interfaceIndex(), Address.unspecified(Family.IPV4)));
          Exit old = exits.get(name);
          next.put(
              name,
              new Exit(own, at.destination(), old == null ? new ArrayDeque<>() : old.waiting));
        });
    exits.forEach(
        (name, old) ->
            counts.add(Count.QUEUE_DROPS, next.containsKey(name) ? 0 : old.waiting.size()));
    exits = next;
    ownAddresses =
        next.values().stream().map(exit -> exit.place.address).collect(Collectors.toSet());
    sockets.retain(places);
  }

  /** Broadcasts if {@code neighbor} is null. */
  void send(String interfaceName, @Nullable Address neighbor, ByteBuffer payload) {
    Exit exit = exits.get(interfaceName);
    if (exit == null) {
      counts.accept(Count.SEND_ERRORS);
      return;
    }
    Peer to = new Peer(neighbor == null ? exit.broadcast : neighbor, BmfPacket.PORT);
    if (exit.waiting.isEmpty() && trySend(exit, payload, to)) {
      return;
    }
    if (exit.waiting.size() < MAX_WAITING) {
      exit.waiting.add(
          new Waiting(
              ByteBuffer.allocate(payload.remaining()).put(payload.duplicate()).flip(), to));
      retry.ringWithin(RETRY_NANOS);
    } else {
      counts.accept(Count.QUEUE_DROPS);
    }
  }

  private void sendWaiting() {
    for (Exit exit : exits.values()) {
      Waiting first = exit.waiting.peek();
      while (first != null && trySend(exit, first.payload, first.to)) {
        exit.waiting.remove();
        first = exit.waiting.peek();
      }
      if (first != null) {
        retry.ringWithin(RETRY_NANOS);
      }
    }
  }

  /** False if the packet has to wait. */
  private boolean trySend(Exit exit, ByteBuffer payload, Peer to) {
    MeshSocket socket = sockets.get(exit.place);
    try {
      if (socket != null && !socket.send(payload, to)) {
        return false;
      }
      counts.accept(socket == null ? Count.SEND_ERRORS : Count.SENT);
    } catch (IOException e) {
      counts.onSendError(exit.place.device, e);
    }
    return true;
  }
}
