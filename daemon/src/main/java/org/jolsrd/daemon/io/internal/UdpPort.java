package org.jolsrd.daemon.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.NettyThread.Netty;
import org.jolsrd.netlink.internal.Datagram;
import org.jolsrd.netlink.internal.DatagramReader;
import org.jolsrd.netlink.internal.Epoll;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;

/** A bound UDP socket on a loop, and only for that loop's thread. */
public final class UdpPort implements Closeable {
  private static final int MAX_READS_PER_TURN = 64;
  private static final int MAX_WAITING_BYTES = 64 * 1024;

  /** What a waiting datagram takes beside its payload. */
  private static final int OVERHEAD_BYTES = 64;

  private final Loop loop;
  private final Socket socket;
  private final DatagramReader reader;
  private final Consumer<Datagram> receiver;
  private final Consumer<IOException> onError;
  private final Poller.Watch watch;
  private final Queue<Map.Entry<byte[], Peer>> waiting = new ArrayDeque<>(1);
  private int waitingBytes;

  /** Takes over the socket. A datagram of more than {@code maxDatagramBytes} is cut there. */
  public UdpPort(
      Loop loop,
      Socket socket,
      int maxDatagramBytes,
      Consumer<Datagram> receiver,
      Consumer<IOException> onError)
      throws IOException {
    this.loop = loop;
    this.socket = socket;
    this.receiver = datagram -> loop.run(() -> receiver.accept(datagram));
    this.onError = onError;
    reader = new DatagramReader(maxDatagramBytes);
    try {
      watch = Netty.poller(loop).watch(socket.fd(), Epoll.READABLE, this::onReady);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private void onReady(int events) {
    try {
      if ((events & Epoll.WRITABLE) != 0) {
        flush();
      }
      for (int reads = 0; reads < MAX_READS_PER_TURN && socket.isOpen(); ) {
        int fullBatch = reader.read(socket, receiver);
        if (fullBatch == 0) {
          break;
        }
        reads += fullBatch;
      }
    } catch (IOException e) {
      loop.run(() -> onError.accept(e));
    } catch (RuntimeException | Error e) {
      loop.run(
          () -> {
            throw e;
          });
    }
  }

  /** Consumes the payload, and drops it if the interface has long stopped taking any. */
  public void send(ByteBuffer payload, Peer to) {
    byte[] bytes = new byte[payload.remaining()];
    payload.get(bytes);
    if (socket.isOpen() && waitingBytes < MAX_WAITING_BYTES) {
      waiting.add(Map.entry(bytes, to));
      waitingBytes += OVERHEAD_BYTES + bytes.length;
      if (waiting.size() == 1) {
        flush();
      }
    }
  }

  private void flush() {
    while (!waiting.isEmpty()) {
      Map.Entry<byte[], Peer> next = waiting.element();
      IOException failure = null;
      try {
        if (!socket.send(next.getKey(), next.getValue())) {
          break;
        }
      } catch (IOException e) {
        failure = e;
      }
      waiting.remove();
      waitingBytes -= OVERHEAD_BYTES + next.getKey().length;
      if (failure != null) {
        onError.accept(failure);
      }
    }
    try {
      watch.want(Epoll.WRITABLE, !waiting.isEmpty());
    } catch (IOException e) {
      onError.accept(e);
    }
  }

  @Override
  public void close() {
    waiting.clear();
    watch.cancel();
    socket.close();
  }
}
