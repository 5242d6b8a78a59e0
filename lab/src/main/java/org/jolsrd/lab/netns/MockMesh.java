package org.jolsrd.lab.netns;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import jnr.unixsocket.UnixDatagramChannel;
import jnr.unixsocket.UnixSocketAddress;
import org.jolsrd.lab.sim.ScriptedMesh;
import org.jolsrd.olsr.wire.Message;

/**
 * Plays a {@link ScriptedMesh} to a real daemon. Packets leave through socat, since a JVM cannot
 * put one socket in another namespace.
 */
public final class MockMesh implements Closeable {
  private final ScriptedMesh mesh;
  private final UnixDatagramChannel socket = UnixDatagramChannel.open();
  private final UnixSocketAddress relay;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();

  /** The host has the neighbour's address. It greets the daemon until the testbed closes. */
  @SuppressWarnings("FutureReturnValueIgnored") // If greeting fails, the routes never come.
  public MockMesh(Host host, int size) throws IOException {
    mesh = new ScriptedMesh(size, 1);
    Path path = host.file("mock");
    relay = new UnixSocketAddress(path.toFile());
    host.start(
        "socat",
        "-u",
        "UNIX-RECV:" + path,
        "UDP-SENDTO:" + ScriptedMesh.LISTENER + ":698,sourceport=698");
    Wait.until("socat to listen", ofMinutes(1), () -> Files.exists(path));
    clock.scheduleAtFixedRate(() -> send(ScriptedMesh::greeting), 0, 1, TimeUnit.SECONDS);
    host.testbed.own(this);
  }

  /** Sends every node's TC, round after round, until something holds. */
  public void floodUntil(Wait.Condition done) throws IOException {
    Wait.until(
        "the mock mesh to have its effect",
        ofMinutes(2),
        () -> {
          for (int sent = 0; sent < mesh.size(); sent += 500) {
            send(script -> script.nextTcs(500, 0));
            Wait.pause(ofMillis(50));
          }
          return done.holds();
        });
  }

  public synchronized void send(Function<ScriptedMesh, List<Message>> messages) {
    try {
      for (ByteBuffer packet : mesh.packets(messages.apply(mesh))) {
        socket.send(packet, relay);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    clock.shutdownNow();
    socket.close();
  }
}
