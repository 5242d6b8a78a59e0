package org.jolsrd.daemon.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.io.IOException;
import org.jolsrd.daemon.io.internal.Connection;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** One client of a {@link RequestServer}, whose request has been read. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is all.
public final class Exchange {
  private final Connection connection;
  private final Channel channel;
  private final @Nullable String request;

  Exchange(Connection connection, @Nullable String request) {
    this.connection = connection;
    this.channel = connection.channel();
    this.request = request;
  }

  /** The first line, cut at the server's limit; null if nothing came in time. */
  public @Nullable String request() {
    return request;
  }

  /** For a TCP client. */
  public Address client() {
    return connection.client();
  }

  /** For a client of a Unix socket. */
  public int clientUid() throws IOException {
    return connection.clientUid();
  }

  public void answer(String text) {
    answer(text.getBytes(UTF_8));
  }

  /** Sends the answer and ends the exchange. From any thread. */
  public void answer(byte[] bytes) {
    connection.answer(bytes);
  }

  /**
   * Sends a part of an endless answer, and tells whether the client is still there. One that does
   * not keep up is dropped. From any thread.
   */
  public boolean stream(String text) {
    connection.keepOpen();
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
