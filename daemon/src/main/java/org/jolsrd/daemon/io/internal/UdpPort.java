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

  /** What a waiting datagram takes beside its payload. */
  private static final int OVERHEAD_BYTES = 64;

  /** Is told what becomes of datagrams. */
  @FunctionalInterface
  public interface Observer {
    void onError(IOException cause);

    default void onSent() {}

    /** A queue, ours or the kernel's, had no room for them, or the port closed before they left. */
    default void onDropped(long datagrams) {}
  }

  private final Loop loop;
  private final Socket socket;
  private final DatagramReader reader;
  private final int maxWaitingBytes;
  private final Consumer<Datagram> receiver;
  private final Observer observer;
  private final Poller.Watch watch;
  private final Queue<Map.Entry<ByteBuffer, Peer>> waiting = new ArrayDeque<>(1);
  private int waitingBytes;
  private long countedKernelDrops;

  /** For control traffic, of which 64 kB may wait for the interface. */
  public UdpPort(
      Loop loop,
      Socket socket,
      int maxDatagramBytes,
      Consumer<Datagram> receiver,
      Observer observer)
      throws IOException {
    this(loop, socket, maxDatagramBytes, 64 * 1024, receiver, observer);
  }

  /** Takes over the socket. A datagram of more than {@code maxDatagramBytes} is cut there. */
  public UdpPort(
      Loop loop,
      Socket socket,
      int maxDatagramBytes,
      int maxWaitingBytes,
      Consumer<Datagram> receiver,
      Observer observer)
      throws IOException {
    this.maxWaitingBytes = maxWaitingBytes;
    this.loop = loop;
    this.socket = socket;
    this.receiver = datagram -> loop.run(() -> receiver.accept(datagram));
    this.observer = observer;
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
      loop.run(() -> observer.onError(e));
    } catch (RuntimeException | Error e) {
      loop.run(
          () -> {
            throw e;
          });
    }
  }

  /** Consumes the payload, and drops it if the interface has long stopped taking any. */
  public void send(ByteBuffer payload, Peer to) {
    if (socket.isOpen() && !(waiting.isEmpty() && trySend(payload, to))) {
      enqueue(payload, to);
    }
    payload.position(payload.limit());
  }

  private void enqueue(ByteBuffer payload, Peer to) {
    if (waitingBytes >= maxWaitingBytes) {
      observer.onDropped(1);
      return;
    }
    waitingBytes += OVERHEAD_BYTES + payload.remaining();
    waiting.add(Map.entry(ByteBuffer.allocate(payload.remaining()).put(payload).flip(), to));
    awaitRoom();
  }

  private void flush() {
    for (Map.Entry<ByteBuffer, Peer> next = waiting.peek();
        next != null && trySend(next.getKey(), next.getValue());
        next = waiting.peek()) {
      waiting.poll();
      waitingBytes -= OVERHEAD_BYTES + next.getKey().remaining();
    }
    awaitRoom();
  }

  /** False if the datagram has to wait. */
  private boolean trySend(ByteBuffer payload, Peer to) {
    try {
      if (!socket.send(payload, to)) {
        return false;
      }
      observer.onSent();
    } catch (IOException e) {
      observer.onError(e);
    }
    return true;
  }

  private void awaitRoom() {
    try {
      watch.want(Epoll.WRITABLE, !waiting.isEmpty());
    } catch (IOException e) {
      observer.onError(e);
    }
  }

  /** Tells the observer of what has arrived since the last call, and was not read in time. */
  public void countKernelDrops() {
    long drops = socket.drops();
    observer.onDropped(Math.max(0, drops - countedKernelDrops));
    countedKernelDrops = drops;
  }

  @Override
  public void close() {
    observer.onDropped(waiting.size());
    waiting.clear();
    watch.cancel();
    socket.close();
  }
}
