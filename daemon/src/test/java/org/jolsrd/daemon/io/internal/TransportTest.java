package org.jolsrd.daemon.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.netlink.internal.Datagram;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TransportTest {
  private static final Address LOOPBACK = Address.parse("127.0.0.1");

  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final Loop loop = new Loop("test", failures::add);

  @AfterEach
  void nothingFailed() {
    assertThat(failures).isEmpty();
  }

  @Test
  void aBurstOfDatagramsArrivesInOrderWithSenderAndHopLimit() throws Exception {
    BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    Socket receiving = Socket.udp(Family.IPV4).reportHopLimit().bind(new Peer(LOOPBACK, 0));
    Socket sending = Socket.udp(Family.IPV4).hopLimit(77).bind(new Peer(LOOPBACK, 0));
    Consumer<Datagram> note =
        each ->
            heard.add(each.sender() + " " + each.hopLimit() + " " + UTF_8.decode(each.payload()));
    List<UdpPort> ports =
        loop.call(
                () -> {
                  UdpPort in = new UdpPort(loop, receiving, 8, note, failures::add);
                  UdpPort out = new UdpPort(loop, sending, 8, note, failures::add);
                  for (int i = 0; i < 100; i++) {
                    out.send(UTF_8.encode("n" + i), receiving.localPeer());
                  }
                  out.send(UTF_8.encode("longer than eight"), receiving.localPeer());
                  return List.of(in, out);
                })
            .get();

    for (int i = 0; i < 100; i++) {
      assertThat(heard.take()).isEqualTo(sending.localPeer() + " 77 n" + i);
    }
    assertThat(heard.take()).endsWith(" 77 longer t");
    loop.execute(() -> ports.forEach(UdpPort::close));
  }

  @Test
  void aFailedSendIsReportedAndHoldsUpNoOther() throws Exception {
    BlockingQueue<String> events = new LinkedBlockingQueue<>();
    Socket socket = Socket.udp(Family.IPV4).bind(new Peer(LOOPBACK, 0));
    UdpPort port =
        loop.call(
                () ->
                    new UdpPort(
                        loop,
                        socket,
                        8,
                        each -> events.add("heard " + each.hopLimit()),
                        failure -> events.add("failed")))
            .get();
    loop.execute(
        () -> {
          port.send(ByteBuffer.allocate(1), new Peer(LOOPBACK, 0));
          port.send(ByteBuffer.allocate(1), socket.localPeer());
        });

    assertThat(List.of(events.take(), events.take())).containsExactly("failed", "heard -1");
    loop.execute(port::close);
  }

  @Test
  void theObserverLearnsWhatWasSentAndWhatTheKernelHadNoRoomFor() throws Exception {
    AtomicLong sent = new AtomicLong();
    AtomicLong dropped = new AtomicLong();
    Semaphore heard = new Semaphore(0);
    UdpPort.Observer observer =
        new UdpPort.Observer() {
          @Override
          public void onError(IOException cause) {
            failures.add(cause);
          }

          @Override
          public void onSent() {
            sent.incrementAndGet();
          }

          @Override
          public void onDropped(long datagrams) {
            dropped.addAndGet(datagrams);
          }
        };
    Socket socket = Socket.udp(Family.IPV4).receiveBuffer(8192).bind(new Peer(LOOPBACK, 0));
    UdpPort port =
        loop.call(
                () -> {
                  UdpPort own = new UdpPort(loop, socket, 8, each -> heard.release(), observer);
                  // Nothing is read while this task runs.
                  for (int i = 0; i < 100; i++) {
                    own.send(ByteBuffer.allocate(40 * i), socket.localPeer());
                  }
                  own.countKernelDrops();
                  own.countKernelDrops();
                  return own;
                })
            .get();

    assertThat(sent).hasValue(100);
    assertThat(dropped).hasValueBetween(50, 99);
    heard.acquire(100 - dropped.intValue());
    loop.execute(port::close);
  }

  @Test
  void aStreamCarriesMoreThanTheKernelHoldsAndEndsWithItsPeer() throws Exception {
    byte[] large = new byte[1 << 20];
    new Random(1).nextBytes(large);
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    try (ServerSocket server =
        new ServerSocket(0, 1, InetAddress.getByAddress(LOOPBACK.toBytes()))) {
      Channel channel =
          StreamChannel.connect(
                  loop,
                  Socket.tcp(Family.IPV4).set(Socket.SOL_SOCKET, /* SO_SNDBUF */ 7, 65536),
                  new Peer(LOOPBACK, server.getLocalPort()),
                  new ChannelInboundHandlerAdapter() {
                    @Override
                    public void channelRead(ChannelHandlerContext context, Object message) {
                      answer.writeBytes(ByteBufUtil.getBytes((ByteBuf) message));
                      ((ByteBuf) message).release();
                    }
                  })
              .sync()
              .channel();
      ChannelFuture written = channel.writeAndFlush(Unpooled.wrappedBuffer(large));
      assertThat(loop.call(written::isDone).get()).isFalse();

      try (java.net.Socket peer = server.accept()) {
        peer.getOutputStream().write(peer.getInputStream().readNBytes(large.length));
      }
      channel.closeFuture().sync();
      assertThat(written.isSuccess()).isTrue();
      assertThat(answer.toByteArray()).isEqualTo(large);
    }
  }

  @Test
  void aRefusedConnectionFailsAndClosesItsSocket() throws Exception {
    try (Socket deaf = Socket.tcp(Family.IPV4).bind(new Peer(LOOPBACK, 0))) {
      Socket socket = Socket.tcp(Family.IPV4);
      ChannelFuture done = StreamChannel.connect(loop, socket, deaf.localPeer()).await();

      assertThat(done.cause()).isInstanceOf(IOException.class);
      done.channel().closeFuture().sync();
      assertThat(socket.isOpen()).isFalse();
    }
  }

  @Test
  void noTaskFromAnotherThreadWaitsForATimer() throws Exception {
    // A lost wake-up would leave a task until the loop next looks by itself.
    for (int i = 0; i < 5000; i++) {
      assertThat(loop.call(() -> true).get(30, SECONDS)).isTrue();
    }
  }
}
