package org.jolsrd.daemon.plugin.internal.multicast;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jolsrd.daemon.io.OlsrSocket;
import org.jolsrd.daemon.io.internal.UdpPort;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.multicast.BmfPacket;
import org.jolsrd.daemon.node.internal.multicast.Count;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.internal.DataPort;
import org.jolsrd.netlink.internal.Datagram;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/**
 * bmf's UDP port on the OLSR interfaces. Only a socket on the wildcard address hears broadcasts,
 * and only one on our own address sends from it, so each interface has two.
 */
final class BmfPorts {
  private static final int SO_DONTROUTE = 5;
  private static final int SO_SNDBUF = 7;

  /**
   * The kernel doubles it. No more of our data than that can stand before a HELLO in the device's
   * queue: about 28 full packets, or a third of a second at 1 Mb/s.
   */
  private static final int SEND_BUFFER_BYTES = 32 * 1024;

  /** Enough for a video's key frame, which comes faster than a radio sends it. */
  private static final int MAX_WAITING_BYTES = 384 * 1024;

  private record Place(String device, int interfaceIndex, Address address) {}

  private record Exit(Place place, Address broadcast) {}

  private record Tally(Counts counts, String device) implements UdpPort.Observer {
    @Override
    public void onError(IOException cause) {
      counts.onSendError(device, cause);
    }

    @Override
    public void onSent() {
      counts.accept(Count.SENT);
    }

    @Override
    public void onDropped(long datagrams) {
      counts.add(Count.QUEUE_DROPS, datagrams);
    }
  }

  private final Counts counts;
  private final BiConsumer<Address, ByteBuffer> receiver;
  private final Map<Place, UdpPort> ports = new HashMap<>();
  private final Map<String, Exit> exits = new HashMap<>();
  private Set<Address> ownAddresses = Set.of();

  BmfPorts(Counts counts, BiConsumer<Address, ByteBuffer> receiver) {
    this.counts = counts;
    this.receiver = receiver;
  }

  /** Also counts what the kernel has dropped, and tries again the ports that did not open. */
  void retain(Map<String, Binding> bindings) {
    Set<Place> places = new HashSet<>();
    exits.clear();
    bindings.forEach(
        (name, binding) -> {
          OlsrSocket.Endpoint at = binding.endpoint();
          Place own = new Place(at.device(), at.interfaceIndex(), at.address());
          places.add(own);
          places.add(new Place(at.device(), at.interfaceIndex(), Address.unspecified(Family.IPV4)));
          exits.put(name, new Exit(own, at.destination()));
        });
    ownAddresses =
        exits.values().stream().map(exit -> exit.place.address).collect(Collectors.toSet());
    ports.values().forEach(UdpPort::countKernelDrops);
    for (Place gone : Sets.difference(ports.keySet(), places).immutableCopy()) {
      requireNonNull(ports.remove(gone)).close();
    }
    Sets.difference(places, ports.keySet()).immutableCopy().forEach(this::open);
  }

  private void open(Place place) {
    try {
      ports.put(
          place,
          new UdpPort(
              DataLoop.LOOP,
              bind(place),
              DataPort.MAX_BYTES,
              MAX_WAITING_BYTES,
              this::onDatagram,
              new Tally(counts, place.device)));
    } catch (IOException e) {
      Log.warnOnce(
          "bmf cannot open UDP port {} on {}: {}; trying on",
          BmfPacket.PORT,
          place.device,
          Text.cause(e));
    }
  }

  private static Socket bind(Place place) throws IOException {
    Socket socket = Socket.udp(Family.IPV4);
    try {
      return socket
          .receiveBuffer(DataPort.RECEIVE_BUFFER_BYTES)
          .set(Socket.SOL_SOCKET, SO_SNDBUF, SEND_BUFFER_BYTES)
          // Straight to the neighbour, whatever the routes say.
          .set(Socket.SOL_SOCKET, SO_DONTROUTE, 1)
          .reuseAddress(true)
          .broadcast()
          .multicastLoop(false)
          .bindToDevice(place.device)
          .bind(new Peer(place.address, BmfPacket.PORT));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private void onDatagram(Datagram datagram) {
    if (!ownAddresses.contains(datagram.sender().address())) {
      receiver.accept(datagram.sender().address(), datagram.payload());
    }
  }

  /** Broadcasts if {@code neighbor} is null. */
  void send(String interfaceName, @Nullable Address neighbor, ByteBuffer payload) {
    Exit exit = exits.get(interfaceName);
    UdpPort port = exit == null ? null : ports.get(exit.place);
    if (exit == null || port == null) {
      counts.accept(Count.SEND_ERRORS);
    } else {
      port.send(
          payload.duplicate(),
          new Peer(neighbor == null ? exit.broadcast : neighbor, BmfPacket.PORT));
    }
  }
}
