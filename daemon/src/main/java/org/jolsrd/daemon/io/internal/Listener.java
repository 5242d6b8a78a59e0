package org.jolsrd.daemon.io.internal;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.NettyThread.Netty;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** A listening socket with a bounded number of clients, each for a bounded time. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
public final class Listener implements Closeable {
  /** A stream's client that falls this far behind is dropped. */
  private static final int MAX_BACKLOG_BYTES = 1 << 19;

  private static final int MAX_CLIENTS = 16;
  private static final long MAX_PENDING_BYTES = Runtime.getRuntime().maxMemory() / 16;
  private static final int READ_BYTES = 1024;

  private final Loop loop;

  /** Oldest first, each with the size of the answer that it has yet to take. */
  private final Map<Channel, Integer> clients = new LinkedHashMap<>();

  private final Channel channel;

  private Listener(
      Loop loop,
      ChannelFactory<ServerChannel> factory,
      SocketAddress address,
      Consumer<Connection> onAccepted)
      throws IOException {
    this.loop = loop;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(Netty.eventLoop(loop))
            .channelFactory(factory)
            .childOption(ChannelOption.ALLOCATOR, Netty.BUFFERS)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK,
                new WriteBufferWaterMark(MAX_BACKLOG_BYTES / 2, MAX_BACKLOG_BYTES))
            .childOption(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(READ_BYTES))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel client) {
                    client.closeFuture().addListener(closed -> clients.remove(client));
                    admit(client, 0);
                    onAccepted.accept(new Connection(loop, client, bytes -> admit(client, bytes)));
                  }
                })
            .bind(address);
    channel = bound.channel();
    Inet.check(bound);
  }

  /** Not for the loop's own thread. */
  public static Listener tcp(
      Loop loop, Address listen, int port, boolean ipv6Only, Consumer<Connection> onAccepted)
      throws IOException {
    boolean ipv4 = listen.family() == Family.IPV4;
    ChannelFactory<ServerChannel> factory =
        () -> {
          EpollServerSocketChannel channel =
              new EpollServerSocketChannel(
                  ipv4 ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6);
          if (!ipv4) {
            channel.config().setOption(Inet.IPV6_V6ONLY, ipv6Only ? 1 : 0);
          }
          return channel;
        };
    try {
      return new Listener(loop, factory, Inet.socketAddress(listen, port), onAccepted);
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on " + listen + ", TCP port " + port + ": " + e.getMessage(), e);
    }
  }

  /** On an abstract Unix socket, whose name each network namespace has for itself. */
  public static Listener local(Loop loop, String name, Consumer<Connection> onAccepted)
      throws IOException {
    return new Listener(
        loop,
        EpollServerDomainSocketChannel::new,
        new DomainSocketAddress("\0" + name),
        onAccepted);
  }

  @Override
  public void close() {
    channel.close().awaitUninterruptibly();
    loop.execute(() -> List.copyOf(clients.keySet()).forEach(Channel::close));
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
