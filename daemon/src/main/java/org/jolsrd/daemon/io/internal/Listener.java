package org.jolsrd.daemon.io.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.NettyThread.Netty;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** A listening socket with a bounded number of clients, each for a bounded time. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
public final class Listener implements Closeable {
  /** A stream's client that falls this far behind is dropped. */
  private static final int MAX_BACKLOG_BYTES = 1 << 19;

  private static final int MAX_CLIENTS = 16;
  private static final long MAX_PENDING_BYTES = Runtime.getRuntime().maxMemory() / 16;

  private final Loop loop;

  /** Oldest first, each with the size of the answer that it has yet to take. */
  private final Map<Channel, Integer> clients = new LinkedHashMap<>();

  private final Socket socket;
  private final Consumer<Connection> onAccepted;
  private final Loop.Alarm resume;
  private Runnable stopWatching = () -> {};

  private Listener(Loop loop, Socket socket, Consumer<Connection> onAccepted) {
    this.loop = loop;
    this.socket = socket;
    this.onAccepted = onAccepted;
    resume = loop.alarm(this::watch);
    loop.execute(this::watch);
  }

  public static Listener tcp(
      Loop loop, Address listen, int port, boolean ipv6Only, Consumer<Connection> onAccepted)
      throws IOException {
    Socket socket = null;
    try {
      socket = Socket.tcp(listen.family());
      if (listen.family() == Family.IPV6) {
        socket.ipv6Only(ipv6Only);
      }
      return new Listener(
          loop, socket.reuseAddress(true).bind(new Peer(listen, port)).listen(), onAccepted);
    } catch (IOException e) {
      if (socket != null) {
        socket.close();
      }
      throw new IOException(
          "cannot listen on " + listen + ", TCP port " + port + ": " + e.getMessage(), e);
    }
  }

  /** On an abstract Unix socket, whose name each network namespace has for itself. */
  public static Listener local(Loop loop, String name, Consumer<Connection> onAccepted)
      throws IOException {
    Socket socket = Socket.unix();
    try {
      return new Listener(loop, socket.bind(Socket.unixAddress("\0" + name)).listen(), onAccepted);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private void watch() {
    stopWatching = loop.watch(socket.fd(), this::accept);
  }

  private void accept() throws IOException {
    Socket accepted;
    try {
      accepted = socket.accept();
    } catch (IOException e) {
      // Out of descriptors, most likely. The client stays in the queue, and the loop would spin.
      stopWatching.run();
      resume.ringWithin(SECOND);
      throw e;
    }
    if (accepted == null) {
      return;
    }
    Address address;
    try {
      address = accepted.isInet() ? accepted.remotePeer().address() : null;
    } catch (IOException gone) {
      accepted.close();
      return;
    }
    StreamChannel client = StreamChannel.accepted(loop, accepted);
    client
        .config()
        .setWriteBufferWaterMark(
            new WriteBufferWaterMark(MAX_BACKLOG_BYTES / 2, MAX_BACKLOG_BYTES));
    client.closeFuture().addListener(closed -> clients.remove(client));
    admit(client, 0);
    onAccepted.accept(new Connection(loop, client, address, bytes -> admit(client, bytes)));
  }

  /** From another thread than the loop's, the port is free when this returns. */
  @Override
  public void close() {
    Runnable closing =
        () -> {
          resume.cancel();
          stopWatching.run();
          socket.close();
          // Later, so that an answer that is on its way here still goes out.
          loop.execute(() -> List.copyOf(clients.keySet()).forEach(Channel::close));
        };
    if (Netty.eventLoop(loop).inEventLoop()) {
      Netty.eventLoop(loop).execute(closing);
    } else {
      Netty.eventLoop(loop).submit(closing).awaitUninterruptibly();
    }
  }

  /**
   * The oldest clients make room, so idle or slow ones can neither lock others out nor fill the
   * heap.
   */
  private void admit(Channel client, int answerBytes) {
    clients.remove(client);
    while (clients.size() >= MAX_CLIENTS
        || (!clients.isEmpty()
            && answerBytes + clients.values().stream().mapToLong(each -> each).sum()
                > MAX_PENDING_BYTES)) {
      Channel oldest = clients.keySet().iterator().next();
      clients.remove(oldest);
      oldest.close();
    }
    if (client.isOpen()) {
      clients.put(client, answerBytes);
    }
  }
}
