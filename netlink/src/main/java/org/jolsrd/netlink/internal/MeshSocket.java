package org.jolsrd.netlink.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** A UDP socket for data between neighbours on one device. */
public final class MeshSocket extends DataSocket {
  private static final int SO_SNDBUF = 7;
  private static final int MSG_DONTROUTE = 4;

  /**
   * The kernel doubles it. No more of our data than that can stand before a HELLO in the device's
   * queue: about 28 full packets, or a third of a second at 1 Mb/s.
   */
  private static final int SEND_BUFFER_BYTES = 32 * 1024;

  private final DatagramReader reader = new DatagramReader(MAX_BYTES);

  public MeshSocket(String device, Peer local) throws IOException {
    super(Socket.udp(local.address().family()));
    try {
      growReceiveBuffer();
      socket.set(Socket.SOL_SOCKET, SO_SNDBUF, SEND_BUFFER_BYTES);
      socket.reuseAddress(true).broadcast().multicastLoop(false).bindToDevice(device).bind(local);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  public void read(Consumer<Datagram> receiver) throws IOException {
    int count = 0;
    int batch;
    do {
      batch = reader.read(socket, receiver);
      count += batch;
    } while (batch > 0 && count < MAX_READS);
  }

  /** Straight to the neighbour, whatever the routes say. False if the socket has no room yet. */
  public boolean send(ByteBuffer payload, Peer to) throws IOException {
    return send(payload, to.toSockaddr(), MSG_DONTROUTE);
  }
}
