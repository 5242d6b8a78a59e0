package org.jolsrd.daemon;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.status.ControlSocket;
import org.jolsrd.daemon.status.StatusSource;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;

/** Starts and stops the two loops, the plugins and the control socket. */
final class Daemon {
  private static final int PATIENCE_SECONDS = 60;

  private final Config config;
  private final Loop routingLoop;
  private final Loop statusLoop;
  private final Worker disk = new Worker("disk");
  private final Routing routing;
  private final List<Closeable> services = new ArrayList<>();

  /** A failure on the routing loop is fatal: its state can no longer be trusted. */
  Daemon(Config config, Consumer<Throwable> onFatal) throws IOException {
    this.config = config;
    routingLoop = new Loop("routing", onFatal);
    statusLoop =
        new Loop(
            "status",
            failure -> Log.warn("a status request failed: {}", Text.printable(failure.toString())));
    routing = new Routing(config, routingLoop, disk);
  }

  /** Ports are opened first, so that a clash is found before the host is changed. */
  void start(Collection<Plugin> plugins) throws IOException {
    StatusSource status = new StatusSource(routingLoop, routing::status);
    for (Plugin plugin : plugins) {
      services.add(plugin.start(new PluginHost(statusLoop, status)));
    }
    onRoutingLoop(routing::start);
    try {
      services.add(
          RequestServer.local(
              statusLoop, ControlSocket.name(config.family()), new ControlSocket(status)::serve));
    } catch (IOException e) {
      Log.warn("olsrctl will not reach this daemon: another holds its socket ({})", Text.cause(e));
    }
  }

  void stop() {
    try {
      onRoutingLoop(routing::stop);
      for (Closeable service : services) {
        service.close();
      }
    } catch (IOException e) {
      Log.warn("while stopping: {}", Text.cause(e));
    }
    disk.finish();
  }

  private void onRoutingLoop(Loop.Task task) throws IOException {
    try {
      routingLoop
          .call(
              () -> {
                task.run();
                return true;
              })
          .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause
          ? cause
          : new IOException(String.valueOf(e.getCause()), e);
    } catch (InterruptedException | TimeoutException e) {
      throw new IOException("the routing loop does not answer", e);
    }
  }
}
