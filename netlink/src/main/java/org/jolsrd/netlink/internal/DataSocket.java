package org.jolsrd.netlink.internal;

import java.io.IOException;
import java.nio.ByteBuffer;

/** What {@link PacketSocket} and {@link MeshSocket} share: queues of a known size, and sending. */
@SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
abstract class DataSocket implements DataPort {
  private static final C.Function SENDTO = C.function("sendto", 6);
  private static final C.Function GETSOCKOPT = C.function("getsockopt", 5);
  private static final int SO_RCVBUF = 8;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int SO_MEMINFO = 55;
  private static final int SK_MEMINFO_DROPS = 8;
  private static final int ENOBUFS = 105;
  private static final int SOCKADDR_BYTES = 32;

  /** The kernel doubles it, and then holds about 450 full packets. */
  private static final int RECEIVE_BUFFER_BYTES = 512 * 1024;

  final Socket socket;

  /** A sockaddr, and then the packet. */
  private final ByteBuffer outgoing = ByteBuffer.allocateDirect(SOCKADDR_BYTES + MAX_BYTES);

  private final long outgoingAddress = C.address(outgoing);

  DataSocket(Socket socket) {
    this.socket = socket;
  }

  /** In a user namespace only the system's limit can be had. */
  final void growReceiveBuffer() throws IOException {
    try {
      socket.set(Socket.SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES);
    } catch (IOException e) {
      socket.set(Socket.SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    }
  }

  final boolean send(ByteBuffer packet, byte[] sockaddr, int flags) throws IOException {
    int length = packet.remaining();
    outgoing.put(0, sockaddr).put(SOCKADDR_BYTES, packet, packet.position(), length);
    int sent =
        SENDTO.call(
            fd(),
            outgoingAddress + SOCKADDR_BYTES,
            length,
            flags,
            outgoingAddress,
            sockaddr.length);
    if (sent < 0 && (C.wouldBlock() || C.errno() == ENOBUFS)) {
      return false;
    }
    C.check(sent);
    return true;
  }

  @Override
  public final int fd() {
    return socket.fd();
  }

  /** Always 0 before Linux 4.12. */
  @Override
  public final long drops() {
    ByteBuffer info = C.struct(4 * (SK_MEMINFO_DROPS + 1));
    byte[] length = C.struct(4).putInt(info.capacity()).array();
    GETSOCKOPT.callWith(fd(), Socket.SOL_SOCKET, SO_MEMINFO, info.array(), length);
    return Integer.toUnsignedLong(info.getInt(4 * SK_MEMINFO_DROPS));
  }

  @Override
  public final void close() {
    socket.close();
  }
}
