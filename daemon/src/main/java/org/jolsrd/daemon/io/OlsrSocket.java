package org.jolsrd.daemon.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.internal.UdpPort;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.internal.Datagram;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/**
 * OLSR's UDP port on one interface. Only a socket on the wildcard address hears broadcasts, and
 * only one on our own address sends from it, so there are two.
 */
public final class OlsrSocket implements Closeable {
  private static final int SO_PRIORITY = 12;
  private static final int IP_TRANSPARENT = 19;

  /** To a queueing discipline this is control traffic, and to mac80211 the voice class. */
  private static final int HIGHEST_PRIORITY = 256 + 7;

  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
  private static final int MAX_PACKET_BYTES = 2048;

  /** Where a socket lives, and where it sends. */
  public record Endpoint(
      String device, int interfaceIndex, Address address, Address destination, int port, int tos) {}

  private final Endpoint endpoint;
  private final Socket own;
  private final UdpPort wildcardPort;
  private final UdpPort ownPort;

  /** Only for the loop's thread. */
  public OlsrSocket(Loop loop, Endpoint endpoint, BiConsumer<Address, ByteBuffer> receiver)
      throws IOException {
    this(loop, endpoint, false, receiver);
  }

  /** With {@code shared}, this process has the port open on the same device already. */
  public OlsrSocket(
      Loop loop, Endpoint endpoint, boolean shared, BiConsumer<Address, ByteBuffer> receiver)
      throws IOException {
    this.endpoint = endpoint;
    Consumer<Datagram> deliver =
        datagram -> receiver.accept(datagram.sender().address(), datagram.payload());
    List<Closeable> opened = new ArrayList<>();
    try {
      Socket wildcard = Socket.udp(endpoint.address.family());
      opened.add(wildcard);
      listenToAll(wildcard, shared);
      wildcardPort = new UdpPort(loop, wildcard, MAX_PACKET_BYTES, deliver, this::onError);
      opened.add(0, wildcardPort);
      own = Socket.udp(endpoint.address.family());
      opened.add(own);
      own.reuseAddress(true)
          .broadcast()
          .trafficClass(endpoint.tos)
          .set(Socket.SOL_SOCKET, SO_PRIORITY, HIGHEST_PRIORITY)
          .bindToDevice(endpoint.device)
          .bind(peer(endpoint.address));
      ownPort = new UdpPort(loop, own, MAX_PACKET_BYTES, deliver, this::onError);
    } catch (IOException e) {
      for (Closeable each : opened) {
        each.close();
      }
      throw new IOException(
          "cannot open UDP port "
              + endpoint.port
              + " on "
              + endpoint.device
              + ": "
              + e.getMessage(),
          e);
    }
  }

  private void listenToAll(Socket wildcard, boolean shared) throws IOException {
    // Bound alone first, so that another OLSR daemon on this interface is noticed.
    wildcard
        .reuseAddress(shared)
        .bindToDevice(endpoint.device)
        .bind(peer(Address.unspecified(endpoint.address.family())))
        .reuseAddress(true);
    // A large mesh arrives in bursts.
    wildcard.receiveBuffer(RECEIVE_BUFFER_BYTES);
    if (endpoint.destination.isMulticast()) {
      wildcard.join(endpoint.destination, endpoint.interfaceIndex);
    }
  }

  /** The device that the sockets are bound to is the scope of a link-local address. */
  private Peer peer(Address address) {
    return new Peer(address, endpoint.port);
  }

  /**
   * Lets the socket send a farewell from an address that the host has just given up, and tells
   * whether it can. IPv6 does not check the source again after the bind.
   */
  public boolean outliveAddress() {
    try {
      if (endpoint.address.family() == Family.IPV4) {
        own.set(Socket.IPPROTO_IP, IP_TRANSPARENT, 1);
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Drops the packet if the interface has long stopped taking any. */
  public void send(ByteBuffer packet) {
    send(packet, endpoint.destination);
  }

  /** The same, to one neighbour's address. */
  public void send(ByteBuffer packet, Address neighbor) {
    ownPort.send(packet, peer(neighbor));
  }

  private void onError(IOException cause) {
    Log.warn("{}: {}", endpoint.device, String.valueOf(cause.getMessage()));
  }

  @Override
  public void close() {
    wildcardPort.close();
    ownPort.close();
  }
}
