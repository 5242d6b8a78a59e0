package org.jolsrd.daemon.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.SECOND;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import org.jolsrd.daemon.io.internal.Connection;
import org.jolsrd.daemon.io.internal.Listener;
import org.jolsrd.olsr.net.Address;

/** Serves one-line requests to a bounded number of clients, each for a bounded time. */
public final class RequestServer implements Closeable {
  public static final int MAX_REQUEST_BYTES = 1024;

  /** A local request may hold an SNR map. */
  private static final int MAX_LOCAL_REQUEST_BYTES = 1 << 20;

  /** Answers one client. */
  @FunctionalInterface
  public interface Handler {
    void serve(Exchange exchange) throws IOException;
  }

  private final Listener listener;

  private RequestServer(Listener listener) {
    this.listener = listener;
  }

  /**
   * Listens on TCP. Not for the loop's own thread.
   *
   * @param waitNanos how long a client may take to begin its request
   */
  public static RequestServer tcp(
      Loop loop, Address listen, int port, boolean ipv6Only, long waitNanos, Handler handler)
      throws IOException {
    return new RequestServer(
        Listener.tcp(
            loop,
            listen,
            port,
            ipv6Only,
            connection -> new LineReader(connection, MAX_REQUEST_BYTES, handler).start(waitNanos)));
  }

  /** Listens on an abstract Unix socket, whose name each network namespace has for itself. */
  public static RequestServer local(Loop loop, String name, Handler handler) throws IOException {
    return new RequestServer(
        Listener.local(
            loop,
            name,
            connection ->
                new LineReader(connection, MAX_LOCAL_REQUEST_BYTES, handler).start(5 * SECOND)));
  }

  @Override
  public void close() {
    listener.close();
  }

  private static final class LineReader extends ChannelInboundHandlerAdapter {
    private final Connection connection;
    private final int maxBytes;
    private final Handler handler;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private boolean spoke;
    private boolean dispatched;

    LineReader(Connection connection, int maxBytes, Handler handler) {
      this.connection = connection;
      this.maxBytes = maxBytes;
      this.handler = handler;
    }

    void start(long waitNanos) {
      connection.read(waitNanos, this::dispatch, this);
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
        if (next == '\n' || line.size() >= maxBytes) {
          dispatch();
        }
      }
      bytes.release();
    }

    private void dispatch() {
      if (!dispatched) {
        dispatched = true;
        connection.serve(
            () -> handler.serve(new Exchange(connection, spoke ? line.toString(UTF_8) : null)));
      }
    }
  }
}
