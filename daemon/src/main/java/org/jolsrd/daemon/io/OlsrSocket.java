package org.jolsrd.daemon.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.RawUnixChannelOption;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiConsumer;
import org.jolsrd.daemon.io.internal.Inet;
import org.jolsrd.daemon.io.internal.NettyThread.Netty;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/**
 * OLSR's UDP port on one interface. Only a socket on the wildcard address hears broadcasts, and
 * only one on our own address sends from it, so there are two.
 */
public final class OlsrSocket implements Closeable {
  private static final int SOL_SOCKET = 1;
  private static final int IPPROTO_IP = 0;
  private static final int IPPROTO_IPV6 = 41;
  private static final ChannelOption<Integer> SO_PRIORITY =
      new IntegerUnixChannelOption("SO_PRIORITY", SOL_SOCKET, 12);
  private static final ChannelOption<Integer> SO_RCVBUFFORCE =
      new IntegerUnixChannelOption("SO_RCVBUFFORCE", SOL_SOCKET, 33);
  private static final ChannelOption<ByteBuffer> SO_BINDTODEVICE =
      new RawUnixChannelOption("SO_BINDTODEVICE", SOL_SOCKET, 25, 16);
  private static final ChannelOption<ByteBuffer> IP_ADD_MEMBERSHIP =
      new RawUnixChannelOption("IP_ADD_MEMBERSHIP", IPPROTO_IP, 35, 12);
  private static final ChannelOption<ByteBuffer> IPV6_JOIN_GROUP =
      new RawUnixChannelOption("IPV6_JOIN_GROUP", IPPROTO_IPV6, 20, 20);

  /** To a queueing discipline this is control traffic, and to mac80211 the voice class. */
  private static final int HIGHEST_PRIORITY = 256 + 7;

  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;

  /** Where a socket lives, and where it sends. */
  public record Endpoint(
      String device, int interfaceIndex, Address address, Address destination, int port, int tos) {}

  private final Loop loop;
  private final Endpoint endpoint;
  private final InetSocketAddress destination;
  private final BiConsumer<Address, ByteBuffer> receiver;
  private final EpollDatagramChannel wildcard;
  private final EpollDatagramChannel own;

  /** Only for the loop's thread. */
  public OlsrSocket(Loop loop, Endpoint endpoint, BiConsumer<Address, ByteBuffer> receiver)
      throws IOException {
    this(loop, endpoint, false, receiver);
  }

  /** With {@code shared}, this process has the port open on the same device already. */
  public OlsrSocket(
      Loop loop, Endpoint endpoint, boolean shared, BiConsumer<Address, ByteBuffer> receiver)
      throws IOException {
    this.loop = loop;
    this.endpoint = endpoint;
    this.receiver = receiver;
    destination = Inet.socketAddress(endpoint.destination, endpoint.port);
    wildcard = register();
    own = register();
    try {
      // Bound alone first, so that another OLSR daemon on this interface is noticed.
      wildcard.config().setReuseAddress(shared);
      bind(wildcard, Address.unspecified(endpoint.address.family()));
      wildcard.config().setReuseAddress(true);
      growReceiveBuffer();
      if (endpoint.destination.isMulticast()) {
        join();
      }
      own.config().setReuseAddress(true).setBroadcast(true).setTrafficClass(endpoint.tos);
      own.config().setOption(SO_PRIORITY, HIGHEST_PRIORITY);
      bind(own, endpoint.address);
    } catch (IOException | ChannelException e) {
      close();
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

  private EpollDatagramChannel register() throws IOException {
    EpollDatagramChannel channel =
        new EpollDatagramChannel(isIpv4() ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6);
    channel
        .config()
        .setAllocator(Netty.BUFFERS)
        .setRecvByteBufAllocator(new FixedRecvByteBufAllocator(2048).maxMessagesPerRead(64));
    channel
        .pipeline()
        .addLast(
            new SimpleChannelInboundHandler<DatagramPacket>(DatagramPacket.class) {
              @Override
              protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                loop.run(
                    () ->
                        receiver.accept(
                            Inet.address(packet.sender()), packet.content().nioBuffer()));
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                onError(cause);
              }
            });
    Inet.check(Netty.eventLoop(loop).register(channel));
    return channel;
  }

  private void bind(EpollDatagramChannel channel, Address address) throws IOException {
    channel
        .config()
        .setOption(
            SO_BINDTODEVICE, ByteBuffer.allocate(16).put(endpoint.device.getBytes(UTF_8)).clear());
    if (!isIpv4()) {
      channel.config().setOption(Inet.IPV6_V6ONLY, 1);
    }
    Inet.check(channel.bind(Inet.socketAddress(address, endpoint.port)));
  }

  /** A large mesh arrives in bursts. In a user namespace only the system's limit can be had. */
  private void growReceiveBuffer() {
    try {
      wildcard.config().setOption(SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES);
    } catch (ChannelException e) {
      wildcard.config().setReceiveBufferSize(RECEIVE_BUFFER_BYTES);
    }
  }

  private void join() {
    ByteBuffer request =
        ByteBuffer.allocate(isIpv4() ? 12 : 20)
            .put(endpoint.destination.toBytes())
            .order(ByteOrder.nativeOrder());
    wildcard
        .config()
        .setOption(
            isIpv4() ? IP_ADD_MEMBERSHIP : IPV6_JOIN_GROUP,
            request.putInt(request.capacity() - 4, endpoint.interfaceIndex).clear());
  }

  private boolean isIpv4() {
    return endpoint.address.family() == Family.IPV4;
  }

  /**
   * Lets the socket send a farewell from an address that the host has just given up, and tells
   * whether it can. IPv6 does not check the source again after the bind.
   */
  public boolean outliveAddress() {
    try {
      if (isIpv4()) {
        own.config().setIpTransparent(true);
      }
      return true;
    } catch (ChannelException e) {
      return false;
    }
  }

  /** Drops the packet if the interface has long stopped taking any. */
  public void send(ByteBuffer packet) {
    if (own.isWritable()) {
      own.writeAndFlush(
              new DatagramPacket(
                  Netty.BUFFERS.directBuffer(packet.remaining()).writeBytes(packet), destination))
          .addListener(
              sent -> {
                if (!sent.isSuccess()) {
                  onError(sent.cause());
                }
              });
    }
  }

  private void onError(Throwable cause) {
    Log.warn("{}: {}", endpoint.device, String.valueOf(cause.getMessage()));
  }

  @Override
  public void close() {
    wildcard.close().syncUninterruptibly();
    own.close().syncUninterruptibly();
  }
}
