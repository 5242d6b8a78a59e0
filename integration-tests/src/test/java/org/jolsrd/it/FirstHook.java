package org.jolsrd.it;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.MacAddress;

/**
 * A hook as a user would have written it for version 1 of the protocol, with one station at 21 dB.
 * It shares no code with the daemon, so it cannot follow a change there.
 */
final class FirstHook implements AutoCloseable {
  private final ServerSocketChannel listener =
      ServerSocketChannel.open(StandardProtocolFamily.UNIX);
  private final MacAddress station;
  private final String configLine;
  private volatile String orders = "";
  private volatile boolean carriesTraffic = true;
  private int hundredsOfFrames;

  FirstHook(Host host, MacAddress station) throws IOException {
    this.station = station;
    configLine = "RadioSocket \"" + host.file("hook") + "\"";
    listener.bind(UnixDomainSocketAddress.of(host.file("hook")));
    new Thread(this::serve, "hook").start();
  }

  String configLine() {
    return configLine;
  }

  /** From now on the counts stand still, and teach nothing. */
  void fallIdle() {
    carriesTraffic = false;
  }

  /** The whole lines that the latest daemon has sent. */
  List<String> orders() {
    String text = orders;
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
  }

  private void serve() {
    while (listener.isOpen()) {
      try (SocketChannel daemon = listener.accept()) {
        StringBuilder received = new StringBuilder();
        orders = "";
        daemon.write(US_ASCII.encode("hook 1\n"));
        daemon.configureBlocking(false);
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
        while (listener.isOpen() && daemon.read(bytes.clear()) >= 0) {
          orders = received.append(US_ASCII.decode(bytes.flip())).toString();
          daemon.write(US_ASCII.encode(report()));
          Wait.pause(Duration.ofMillis(200));
        }
      } catch (IOException e) {
        // That daemon has gone, and the next may come.
      }
    }
  }

  private String report() {
    int n = carriesTraffic ? ++hundredsOfFrames : hundredsOfFrames;
    return """
    radio control=station probes=no
    station %s signal=-74 noise=-95 rates=1000,24000,36000,48000 tx=36000:%d:%d,48000:%d:%d
    """
        .formatted(station, 100 * n, 97 * n, 10 * n, 3 * n);
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
