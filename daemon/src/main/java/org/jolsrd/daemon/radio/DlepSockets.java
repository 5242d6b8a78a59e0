package org.jolsrd.daemon.radio;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.StreamChannel;
import org.jolsrd.daemon.io.internal.UdpPort;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.dlep.internal.ConnectionPoint;
import org.jolsrd.dlep.internal.DlepClient;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** The sockets of one interface's DLEP client. Events come later, never within a call. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in channelInactive.
final class DlepSockets implements Closeable {
  /** RFC 8175, section 3: a radio may refuse whatever could have crossed a router. */
  private static final int HOP_LIMIT = 255;

  private static final int SOL_SOCKET = 1;

  /** Keeps a session off the routes through neighbours; IPv6 has no such option. */
  private static final int SO_DONTROUTE = 5;

  private static final int MAX_SIGNAL_BYTES = 1500;

  private final Loop loop;
  private final String device;
  private final int index;

  /** Runs an event on the client. */
  private final Consumer<Consumer<DlepClient>> events;

  private final Map<Family, UdpPort> ports = new EnumMap<>(Family.class);
  private final Map<Integer, Channel> channels = new HashMap<>();

  DlepSockets(Loop loop, String device, int index, Consumer<Consumer<DlepClient>> events) {
    this.loop = loop;
    this.device = device;
    this.index = index;
    this.events = events;
  }

  int interfaceIndex() {
    return index;
  }

  /** Failures are usual here: an interface often has addresses of one family only. */
  void discover(Address group, ByteBuffer signal) {
    try {
      UdpPort port = ports.get(group.family());
      if (port == null) {
        port = open(group.family());
        ports.put(group.family(), port);
      }
      port.send(signal, new Peer(group, ConnectionPoint.WELL_KNOWN_PORT, index));
    } catch (IOException e) {
      onDiscoveryError(e);
    }
  }

  private UdpPort open(Family family) throws IOException {
    Socket socket = Socket.udp(family);
    try {
      socket
          .bindToDevice(device)
          .hopLimit(HOP_LIMIT)
          .multicastInterface(index)
          .bind(new Peer(Address.unspecified(family), 0));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    return new UdpPort(
        loop,
        socket,
        MAX_SIGNAL_BYTES,
        datagram ->
            events.accept(
                client ->
                    client.onSignal(
                        Loop.nowNanos(), datagram.sender().address(), datagram.payload())),
        this::onDiscoveryError);
  }

  private void onDiscoveryError(IOException cause) {
    Log.debug("{}: DLEP discovery: {}", device, Text.cause(cause));
  }

  void connect(int connection, ConnectionPoint point) {
    try {
      ChannelFuture connecting =
          StreamChannel.connect(
              loop,
              stream(point.address().family()),
              new Peer(point.address(), point.port(), index),
              new Handler(connection));
      channels.put(connection, connecting.channel());
      connecting.addListener(
          done -> {
            if (!done.isSuccess()) {
              fail(connection, String.valueOf(done.cause().getMessage()));
            }
          });
    } catch (IOException e) {
      fail(connection, Text.cause(e));
    }
  }

  private Socket stream(Family family) throws IOException {
    Socket socket = Socket.tcp(family);
    try {
      return socket.bindToDevice(device).hopLimit(HOP_LIMIT).set(SOL_SOCKET, SO_DONTROUTE, 1);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  void send(int connection, ByteBuffer message) {
    Channel channel = channels.get(connection);
    if (channel != null && channel.isWritable()) {
      channel.writeAndFlush(Unpooled.wrappedBuffer(message));
    } else if (channel != null) {
      fail(connection, "it does not read our answers");
      close(connection);
    }
  }

  void close(int connection) {
    Channel channel = channels.remove(connection);
    if (channel != null) {
      channel.close();
    }
  }

  private void fail(int connection, String cause) {
    loop.execute(
        () -> events.accept(client -> client.onClosed(Loop.nowNanos(), connection, cause)));
  }

  @Override
  public void close() {
    ports.values().forEach(UdpPort::close);
    List.copyOf(channels.keySet()).forEach(this::close);
  }

  private final class Handler extends SimpleChannelInboundHandler<ByteBuf> {
    private final int connection;

    Handler(int connection) {
      super(ByteBuf.class);
      this.connection = connection;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      loop.run(() -> events.accept(client -> client.onConnected(Loop.nowNanos(), connection)));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
      loop.run(
          () ->
              events.accept(
                  client -> client.onBytes(Loop.nowNanos(), connection, bytes.nioBuffer())));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      fail(connection, "it closed the connection");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      fail(connection, String.valueOf(cause.getMessage()));
    }
  }
}
