package org.jolsrd.lab.netns;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.rate.hook.HookCodec;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** The hook's end of the socket protocol, for one client at a time. Never blocks. */
final class HookServer implements Closeable {
  private final Path path;
  private final ServerSocketChannel listener =
      ServerSocketChannel.open(StandardProtocolFamily.UNIX);
  private final StringBuilder input = new StringBuilder();
  private @Nullable SocketChannel client;

  HookServer(Path path) throws IOException {
    this.path = path;
    listener.bind(UnixDomainSocketAddress.of(path)).configureBlocking(false);
  }

  /** Takes a new client if there is one, and returns the orders that have come. */
  List<Order> poll() throws IOException {
    SocketChannel accepted = listener.accept();
    if (accepted != null) {
      dropClient();
      accepted.configureBlocking(false);
      client = accepted;
      send(new Report.Greeting(HookCodec.VERSION));
    }
    List<Order> orders = new ArrayList<>();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    try {
      if (client != null && client.read(bytes) < 0) {
        dropClient();
      }
      input.append(US_ASCII.decode(bytes.flip()));
      for (int end = input.indexOf("\n"); end >= 0; end = input.indexOf("\n")) {
        Order order = HookCodec.readOrder(input.substring(0, end));
        input.delete(0, end + 1);
        if (order != null) {
          orders.add(order);
        }
      }
    } catch (IOException | MalformedException e) {
      dropClient();
    }
    return orders;
  }

  /** A client that has gone, or does not read, is dropped. */
  void send(Report report) throws IOException {
    ByteBuffer line = US_ASCII.encode(HookCodec.write(report) + "\n");
    try {
      if (client != null && client.write(line) < line.limit()) {
        dropClient();
      }
    } catch (IOException e) {
      dropClient();
    }
  }

  private void dropClient() throws IOException {
    if (client != null) {
      client.close();
    }
    client = null;
    input.setLength(0);
  }

  @Override
  public void close() throws IOException {
    dropClient();
    listener.close();
    Files.deleteIfExists(path);
  }
}
