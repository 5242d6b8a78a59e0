package org.jolsrd.daemon.io.internal;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.util.function.IntConsumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** One client of a {@link Listener}: it asks once, gets one answer, and is closed. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is all.
public final class Connection {
  private static final long MAX_EXCHANGE_NANOS = 20 * SECOND;
  private static final int PIECE_BYTES = 16 * 1024;

  /** A request that lacks its proper end is over after this much silence. */
  private static final long PAUSE_NANOS = 100 * MILLISECOND;

  private final Loop loop;
  private final StreamChannel channel;
  private final @Nullable Address client;
  private final IntConsumer reserve;
  private final Loop.Alarm timeUp;

  Connection(Loop loop, StreamChannel channel, @Nullable Address client, IntConsumer reserve) {
    this.loop = loop;
    this.channel = channel;
    this.client = client;
    this.reserve = reserve;
    timeUp = loop.alarm(channel::close);
    timeUp.ringWithin(MAX_EXCHANGE_NANOS);
    channel.closeFuture().addListener(closed -> timeUp.cancel());
  }

  public Channel channel() {
    return channel;
  }

  /** For a TCP client. */
  public Address client() {
    return requireNonNull(client);
  }

  /** For a client of a Unix socket. */
  public int clientUid() throws IOException {
    return channel.socket().peerUid();
  }

  /**
   * Passes what the client sends to the handlers.
   *
   * @param waitNanos how long the client may take to begin
   * @param onSilence runs when it has not begun in time, pauses, or has no more to send
   */
  public void read(long waitNanos, Loop.Task onSilence, ChannelHandler... handlers) {
    Loop.Alarm silence = loop.alarm(onSilence);
    silence.ringWithin(waitNanos);
    channel.closeFuture().addListener(closed -> silence.cancel());
    channel
        .pipeline()
        .addLast(
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object bytes) {
                silence.cancel();
                silence.ringWithin(PAUSE_NANOS);
                context.fireChannelRead(bytes);
              }

              @Override
              public void userEventTriggered(ChannelHandlerContext context, Object event) {
                if (event instanceof ChannelInputShutdownEvent) {
                  if (channel.isOutputShutdown()) {
                    channel.close();
                  } else {
                    loop.run(onSilence);
                  }
                }
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                channel.close();
              }
            })
        .addLast(handlers);
  }

  /** Runs the work of answering. If that fails, the client is not left waiting. */
  public void serve(Loop.Task work) {
    loop.run(
        () -> {
          try {
            work.run();
          } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
          }
        });
  }

  /** Lifts the time limit, for an endless answer. From any thread. */
  public void keepOpen() {
    channel
        .eventLoop()
        .execute(
            () -> {
              timeUp.cancel();
              reserve.accept(0);
            });
  }

  /** Sends the answer and ends the exchange. From any thread. */
  public void answer(byte[] bytes) {
    channel
        .eventLoop()
        .execute(
            () -> {
              reserve.accept(bytes.length);
              sendFrom(bytes, 0);
            });
  }

  /** In pieces, so that a large answer is not copied whole out of the heap. */
  private void sendFrom(byte[] bytes, int offset) {
    int length = Math.min(PIECE_BYTES, bytes.length - offset);
    channel
        .writeAndFlush(Unpooled.wrappedBuffer(bytes, offset, length))
        .addListener(
            sent -> {
              if (!sent.isSuccess()) {
                channel.close();
              } else if (offset + length < bytes.length) {
                channel.eventLoop().execute(() -> sendFrom(bytes, offset + length));
              } else if (channel.isInputShutdown()) {
                channel.close();
              } else {
                // Closing over unread input would reset the connection and lose the answer.
                channel.shutdownOutput();
              }
            });
  }
}
