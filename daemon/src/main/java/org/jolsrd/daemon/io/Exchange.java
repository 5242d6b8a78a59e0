package org.jolsrd.daemon.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.IntConsumer;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** One client of a {@link RequestServer}, whose request has been read. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is all.
public final class Exchange {
  private static final int PIECE_BYTES = 16 * 1024;

  private final Channel channel;
  private final @Nullable String request;
  private final Runnable keepOpen;
  private final IntConsumer reserve;

  Exchange(Channel channel, @Nullable String request, Runnable keepOpen, IntConsumer reserve) {
    this.reserve = reserve;
    this.channel = channel;
    this.request = request;
    this.keepOpen = keepOpen;
  }

  /** The first line, cut at the server's limit; null if nothing came in time. */
  public @Nullable String request() {
    return request;
  }

  /** For a TCP client. */
  public Address client() {
    return Inet.address((InetSocketAddress) channel.remoteAddress());
  }

  /** For a client of a Unix socket. */
  public int clientUid() throws IOException {
    return ((EpollDomainSocketChannel) channel).peerCredentials().uid();
  }

  public void answer(String text) {
    answer(text.getBytes(UTF_8));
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
              } else if (((DuplexChannel) channel).isInputShutdown()) {
                channel.close();
              } else {
                // Closing over unread input would reset the connection and lose the answer.
                ((DuplexChannel) channel).shutdownOutput();
              }
            });
  }

  /**
   * Sends a part of an endless answer, and tells whether the client is still there. One that does
   * not keep up is dropped. From any thread.
   */
  public boolean stream(String text) {
    channel.eventLoop().execute(keepOpen);
    if (!channel.isWritable()) {
      channel.close();
      return false;
    }
    channel
        .writeAndFlush(Unpooled.wrappedBuffer(text.getBytes(UTF_8)))
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    return true;
  }

  public boolean isOpen() {
    return channel.isOpen();
  }

  public void close() {
    channel.close();
  }
}
