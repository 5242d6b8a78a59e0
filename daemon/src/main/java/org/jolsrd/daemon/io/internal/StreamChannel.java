package org.jolsrd.daemon.io.internal;

import static com.google.common.base.Preconditions.checkArgument;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.NettyThread.Netty;
import org.jolsrd.netlink.internal.Epoll;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jspecify.annotations.Nullable;

/** A Netty channel for a TCP or Unix stream, on a loop's {@link Poller}. It always reads. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
public final class StreamChannel extends AbstractChannel {
  private static final ChannelMetadata METADATA = new ChannelMetadata(false);

  /** On the heap and without a pool, whose arenas are made for servers. */
  private static final ByteBufAllocator BUFFERS = new UnpooledByteBufAllocator(false);

  private static final int READ_BYTES = 1024;
  private static final int MAX_CALLS_PER_TURN = 16;

  private final Loop loop;
  private final Socket socket;
  private final ChannelConfig config = new DefaultChannelConfig(this).setAllocator(BUFFERS);

  /** An accepted client may close its half and still wait for the answer. */
  private final boolean accepted;

  private volatile boolean connected;
  private Poller.@Nullable Watch watch;
  private @Nullable ChannelPromise connecting;
  private boolean inputShutdown;
  private boolean outputShutdown;

  private StreamChannel(Loop loop, Socket socket, boolean accepted) {
    super(null);
    this.loop = loop;
    this.socket = socket;
    this.accepted = accepted;
    connected = accepted;
  }

  /** For a socket that a listener has accepted; only on the loop's thread. */
  static StreamChannel accepted(Loop loop, Socket socket) {
    StreamChannel channel = new StreamChannel(loop, socket, true);
    Netty.eventLoop(loop).register(channel);
    return channel;
  }

  /** Takes over the socket, which a failure closes. From any thread; there is no time limit. */
  public static ChannelFuture connect(
      Loop loop, Socket socket, Peer remote, ChannelHandler... handlers) {
    StreamChannel channel = new StreamChannel(loop, socket, false);
    channel.pipeline().addLast(handlers);
    ChannelFuture registered = Netty.eventLoop(loop).register(channel);
    ChannelPromise done = channel.newPromise();
    registered.addListener(
        unused -> {
          if (registered.isSuccess()) {
            channel.beginConnect(remote, done);
          } else {
            done.tryFailure(registered.cause());
          }
        });
    return done;
  }

  public Socket socket() {
    return socket;
  }

  boolean isInputShutdown() {
    return inputShutdown;
  }

  boolean isOutputShutdown() {
    return outputShutdown;
  }

  /** Tells the other end that no more will come. All writes must be done. */
  void shutdownOutput() {
    try {
      socket.shutdownOutput();
      outputShutdown = true;
    } catch (IOException e) {
      close();
    }
  }

  private void beginConnect(Peer remote, ChannelPromise done) {
    connecting = done;
    try {
      socket.connect(remote);
      want(Epoll.WRITABLE, true);
    } catch (IOException e) {
      fail(e);
    }
  }

  private void onReady(int events) {
    try {
      ChannelPromise done = connecting;
      if (done != null) {
        socket.finishConnect();
        want(Epoll.WRITABLE, false);
        connecting = null;
        connected = true;
        done.trySuccess();
        pipeline().fireChannelActive();
        return;
      }
      if ((events & Epoll.WRITABLE) != 0) {
        ((Operations) unsafe()).resumeWriting();
      }
      if (!inputShutdown && (events & (Epoll.READABLE | Epoll.BROKEN)) != 0) {
        readSome();
      } else if ((events & Epoll.BROKEN) != 0) {
        close();
      }
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    if (connecting != null) {
      connecting.tryFailure(cause);
    } else {
      pipeline().fireExceptionCaught(cause);
    }
    close();
  }

  private void readSome() throws IOException {
    int count = READ_BYTES;
    for (int reads = 0; reads < MAX_CALLS_PER_TURN && count == READ_BYTES && isOpen(); reads++) {
      ByteBuffer scratch = Netty.poller(loop).scratch().limit(READ_BYTES);
      count = socket.read(scratch);
      if (count > 0) {
        pipeline().fireChannelRead(alloc().heapBuffer(count).writeBytes(scratch.flip()));
      }
    }
    pipeline().fireChannelReadComplete();
    if (count < 0 && accepted) {
      inputShutdown = true;
      want(Epoll.READABLE, false);
      pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
    } else if (count < 0) {
      close();
    }
  }

  @Override
  protected void doWrite(ChannelOutboundBuffer out) throws IOException {
    for (int writes = 0;
        writes < MAX_CALLS_PER_TURN && out.current() instanceof ByteBuf bytes;
        writes++) {
      ByteBuffer scratch = Netty.poller(loop).scratch();
      bytes.getBytes(
          bytes.readerIndex(), scratch.limit(Math.min(scratch.capacity(), bytes.readableBytes())));
      bytes.skipBytes(socket.write(scratch.flip()));
      if (scratch.hasRemaining()) {
        break;
      }
      if (!bytes.isReadable()) {
        out.remove();
      }
    }
    want(Epoll.WRITABLE, !out.isEmpty());
  }

  @Override
  protected Object filterOutboundMessage(Object message) {
    checkArgument(message instanceof ByteBuf, "a stream takes only bytes");
    return message;
  }

  private void want(int event, boolean wanted) throws IOException {
    if (watch != null) {
      watch.want(event, wanted);
    } else if (isOpen()) {
      watch = Netty.poller(loop).watch(socket.fd(), wanted ? event : 0, this::onReady);
    }
  }

  @Override
  protected void doBeginRead() throws IOException {
    if (connected) {
      want(Epoll.READABLE, !inputShutdown);
    }
  }

  @Override
  protected void doClose() {
    if (watch != null) {
      watch.cancel();
    }
    socket.close();
    if (connecting != null) {
      connecting.tryFailure(new ClosedChannelException());
    }
  }

  @Override
  protected void doDisconnect() {
    doClose();
  }

  @Override
  protected void doBind(SocketAddress local) {
    throw new UnsupportedOperationException("bind the socket instead");
  }

  /** {@link #socket} has the addresses, in the daemon's own types. */
  @Override
  protected @Nullable SocketAddress localAddress0() {
    return null;
  }

  @Override
  protected @Nullable SocketAddress remoteAddress0() {
    return null;
  }

  @Override
  protected boolean isCompatible(EventLoop other) {
    return other == Netty.eventLoop(loop);
  }

  @Override
  public ChannelConfig config() {
    return config;
  }

  @Override
  public boolean isOpen() {
    return socket.isOpen();
  }

  @Override
  public boolean isActive() {
    return connected && isOpen();
  }

  @Override
  public ChannelMetadata metadata() {
    return METADATA;
  }

  @Override
  protected AbstractUnsafe newUnsafe() {
    return new Operations();
  }

  private final class Operations extends AbstractUnsafe {
    @Override
    public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
      promise.setFailure(new UnsupportedOperationException("use StreamChannel.connect"));
    }

    void resumeWriting() {
      flush0();
    }
  }
}
