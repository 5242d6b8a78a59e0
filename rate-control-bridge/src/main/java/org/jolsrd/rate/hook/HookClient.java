package org.jolsrd.rate.hook;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.Path;
import java.util.function.Consumer;
import jnr.unixsocket.UnixSocketAddress;
import jnr.unixsocket.UnixSocketChannel;
import org.jolsrd.olsr.wire.MalformedException;

/** One connection to a hook. It never blocks; its owner waits for {@link #fd} to be readable. */
public final class HookClient implements Closeable {
  private static final int MAX_READS_PER_CALL = 64;

  private final ByteChannel channel;
  private final int fd;
  private final ByteBuffer input = ByteBuffer.allocateDirect(HookCodec.MAX_LINE_BYTES);
  private final ByteBuffer output = ByteBuffer.allocateDirect(64 * 1024);
  private boolean greeted;

  /**
   * Takes over a connected channel that never blocks.
   *
   * @deprecated Use {@link #connect}.
   */
  @Deprecated(since = "0.3.0")
  public HookClient(ByteChannel channel, int fd) {
    this.fd = fd;
    this.channel = channel;
  }

  public static HookClient connect(Path socket) throws IOException {
    UnixSocketChannel channel = UnixSocketChannel.create();
    try {
      channel.configureBlocking(false);
      if (!channel.connect(address(socket))) {
        throw new IOException("the hook accepts no connection");
      }
      return new HookClient(channel, channel.getFD());
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** jnr-unixsocket takes a path to have as many bytes as characters, and would cut others. */
  private static UnixSocketAddress address(Path socket) {
    String path = socket.toString();
    return new UnixSocketAddress(path + "\0".repeat(path.getBytes(UTF_8).length - path.length()));
  }

  public int fd() {
    return fd;
  }

  /**
   * Passes on what has arrived, up to a limit.
   *
   * @throws IOException if the connection is of no further use
   */
  public void read(Consumer<Report> reports, Consumer<MalformedException> badLines)
      throws IOException {
    for (int reads = 0; reads < MAX_READS_PER_CALL; reads++) {
      int count = channel.read(input);
      if (count < 0) {
        throw new IOException("the hook closed its socket");
      }
      if (count == 0) {
        return;
      }
      int start = 0;
      for (int i = input.position() - count; i < input.position(); i++) {
        if (input.get(i) == '\n') {
          byte[] line = new byte[i - start];
          input.get(start, line);
          onLine(new String(line, US_ASCII), reports, badLines);
          start = i + 1;
        }
      }
      input.flip().position(start).compact();
      if (!input.hasRemaining()) {
        throw new IOException(
            "the hook sent a line of over " + HookCodec.MAX_LINE_BYTES + " bytes");
      }
    }
  }

  private void onLine(String line, Consumer<Report> reports, Consumer<MalformedException> badLines)
      throws IOException {
    try {
      Report report = HookCodec.readReport(line);
      if (!greeted && !new Report.Greeting(HookCodec.VERSION).equals(report)) {
        throw new IOException(
            "the socket does not speak version " + HookCodec.VERSION + " of the hook protocol");
      }
      greeted = true;
      if (report != null) {
        reports.accept(report);
      }
    } catch (MalformedException e) {
      badLines.accept(e);
    }
  }

  /** Queues an order for {@link #flush}. It is dropped if the hook has long stopped reading. */
  public void send(Order order) {
    byte[] line = (HookCodec.write(order) + "\n").getBytes(US_ASCII);
    if (output.remaining() >= line.length) {
      output.put(line);
    }
  }

  public void flush() throws IOException {
    if (output.position() > 0) {
      ByteBuffer pending = output.flip().duplicate();
      output.position(Math.max(0, channel.write(pending))).compact();
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
