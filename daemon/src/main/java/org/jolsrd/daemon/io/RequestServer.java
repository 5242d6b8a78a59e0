package org.jolsrd.daemon.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** Serves one-line requests to a bounded number of clients, each for a bounded time. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
public final class RequestServer implements Closeable {
  public static final int MAX_REQUEST_BYTES = 1024;

  /** A local request may hold an SNR map. */
  private static final int MAX_LOCAL_REQUEST_BYTES = 1 << 20;

  /** A stream's client that falls this far behind is dropped. */
  private static final int MAX_BACKLOG_BYTES = 1 << 19;

  private static final int MAX_CLIENTS = 16;
  private static final long MAX_PENDING_BYTES = Runtime.getRuntime().maxMemory() / 16;
  private static final long MAX_EXCHANGE_NANOS = 20 * SECOND;

  /** A request without a newline is over after this much silence. */
  private static final long PAUSE_NANOS = 100 * MILLISECOND;

  /** Answers one client. */
  @FunctionalInterface
  public interface Handler {
    void serve(Exchange exchange) throws IOException;
  }

  private final Loop loop;
  private final int maxRequestBytes;
  private final long waitNanos;
  private final Handler handler;

  /** Oldest first, each with the size of the answer that it has yet to take. */
  private final Map<Channel, Integer> clients = new LinkedHashMap<>();

  private final Channel listener;

  private RequestServer(
      Loop loop,
      ChannelFactory<ServerChannel> factory,
      SocketAddress address,
      long waitNanos,
      Handler handler)
      throws IOException {
    this.loop = loop;
    maxRequestBytes =
        address instanceof DomainSocketAddress ? MAX_LOCAL_REQUEST_BYTES : MAX_REQUEST_BYTES;
    this.waitNanos = waitNanos;
    this.handler = handler;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop.netty)
            .channelFactory(factory)
            .childOption(ChannelOption.ALLOCATOR, Loop.BUFFERS)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK,
                new WriteBufferWaterMark(MAX_BACKLOG_BYTES / 2, MAX_BACKLOG_BYTES))
            .childOption(
                ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_REQUEST_BYTES))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel.pipeline().addLast(new Client(channel));
                  }
                })
            .bind(address);
    listener = bound.channel();
    Inet.check(bound);
  }

  /**
   * Listens on TCP. Not for the loop's own thread.
   *
   * @param waitNanos how long a client may take to begin its request
   */
  public static RequestServer tcp(
      Loop loop, Address listen, int port, boolean ipv6Only, long waitNanos, Handler handler)
      throws IOException {
    boolean ipv4 = listen.family() == Family.IPV4;
    ChannelFactory<ServerChannel> factory =
        () -> {
          EpollServerSocketChannel channel =
              new EpollServerSocketChannel(
                  ipv4 ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6);
          if (!ipv4) {
            channel.config().setOption(OlsrSocket.IPV6_V6ONLY, ipv6Only ? 1 : 0);
          }
          return channel;
        };
    try {
      return new RequestServer(loop, factory, Inet.socketAddress(listen, port), waitNanos, handler);
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on " + listen + ", TCP port " + port + ": " + e.getMessage(), e);
    }
  }

  /** Listens on an abstract Unix socket, whose name each network namespace has for itself. */
  public static RequestServer local(Loop loop, String name, Handler handler) throws IOException {
    return new RequestServer(
        loop,
        EpollServerDomainSocketChannel::new,
        new DomainSocketAddress("\0" + name),
        5 * SECOND,
        handler);
  }

  @Override
  public void close() {
    listener.close().awaitUninterruptibly();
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

  private final class Client extends ChannelInboundHandlerAdapter {
    private final Channel channel;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final Loop.Alarm requestOver = loop.alarm(this::dispatch);
    private final Loop.Alarm timeUp;
    private boolean spoke;
    private boolean dispatched;

    Client(Channel channel) {
      this.channel = channel;
      timeUp = loop.alarm(channel::close);
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      admit(channel, 0);
      requestOver.ringWithin(waitNanos);
      timeUp.ringWithin(MAX_EXCHANGE_NANOS);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      spoke = true;
      while (bytes.isReadable() && !dispatched) {
        byte next = bytes.readByte();
        if (next != '\n') {
          line.write(next);
        }
        if (next == '\n' || line.size() >= maxRequestBytes) {
          loop.run(this::dispatch);
        }
      }
      bytes.release();
      requestOver.cancel();
      if (!dispatched) {
        requestOver.ringWithin(PAUSE_NANOS);
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof ChannelInputShutdownEvent) {
        if (((DuplexChannel) channel).isOutputShutdown()) {
          channel.close();
        } else {
          loop.run(this::dispatch);
        }
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      clients.remove(channel);
      requestOver.cancel();
      timeUp.cancel();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      channel.close();
    }

    private void dispatch() throws IOException {
      if (!dispatched) {
        dispatched = true;
        try {
          handler.serve(
              new Exchange(
                  channel,
                  spoke ? line.toString(UTF_8) : null,
                  () -> {
                    timeUp.cancel();
                    admit(channel, 0);
                  },
                  bytes -> admit(channel, bytes)));
        } catch (IOException | RuntimeException e) {
          channel.close();
          throw e;
        }
      }
    }
  }
}
