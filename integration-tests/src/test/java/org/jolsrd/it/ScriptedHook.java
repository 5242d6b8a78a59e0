package org.jolsrd.it;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jolsrd.lab.netns.Wait;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * A hook with one busy 802.11n station. Each second, 5,000 frames of 1500 bytes arrive while the
 * daemon steers, and 4,000 while the kernel does.
 */
final class ScriptedHook implements Closeable {
  private static final String KERNELS_RATE = "HT40-MCS3";

  private final ServerSocketChannel listener =
      ServerSocketChannel.open(StandardProtocolFamily.UNIX);
  private final Map<String, Long> counts = new HashMap<>();
  private final MacAddress station;
  private volatile @Nullable String ordered;
  volatile boolean shortGuard = true;

  ScriptedHook(Path socket, MacAddress station) throws IOException {
    this.station = station;
    listener.bind(UnixDomainSocketAddress.of(socket));
    Thread thread = new Thread(this::serve, "hook");
    thread.setDaemon(true);
    thread.start();
  }

  boolean isHeld() {
    return ordered != null;
  }

  private void serve() {
    try (SocketChannel daemon = listener.accept()) {
      daemon.write(US_ASCII.encode("hook 1\n"));
      daemon.configureBlocking(false);
      StringBuilder input = new StringBuilder();
      ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
      long lastNanos = System.nanoTime();
      while (listener.isOpen() && daemon.read(bytes.clear()) >= 0) {
        long nowNanos = System.nanoTime();
        daemon.write(US_ASCII.encode(report(nowNanos - lastNanos)));
        lastNanos = nowNanos;
        input.append(US_ASCII.decode(bytes.flip()));
        for (int end = input.indexOf("\n"); end >= 0; end = input.indexOf("\n")) {
          obey(input.substring(0, end));
          input.delete(0, end + 1);
        }
        Wait.pause(Duration.ofMillis(200));
      }
    } catch (IOException e) {
      // The daemon or the test has ended.
    }
    ordered = null;
  }

  private void obey(String order) {
    if (order.startsWith("rate " + station)) {
      ordered = order.replaceFirst(".* rate=(\\S+).*", "$1");
    } else if (order.equals("release " + station)) {
      ordered = null;
    }
  }

  private String report(long nanos) {
    String rate = Objects.requireNonNullElse(ordered, KERNELS_RATE);
    long frames = counts.merge(rate, nanos * (isHeld() ? 5000 : 4000) / SECOND, Long::sum);
    return String.format(
        "radio control=station probes=no mhz=5180 width=40 release=yes%n"
            + "station %s signal=-50 noise=-95 rates=6000,54000 supports=HT20-MCS15,HT40-MCS15%s"
            + " mcs=%s:%d:%d:%d held=%s%n",
        station,
        shortGuard ? "-SGI" : "",
        rate,
        frames,
        frames,
        frames / 20,
        isHeld() ? "yes" : "no");
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
