package org.jolsrd.daemon;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.control.Administration;
import org.jolsrd.daemon.control.ControlSocket;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.status.StatusSource;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.net.Family;

/** Starts and stops the two loops, the plugins and the control socket. For the main thread. */
final class Daemon {
  private static final int PATIENCE_SECONDS = 60;

  private record Running(List<String> identity, Plugin plugin, Closeable stop) {}

  private final Loop routingLoop;
  private final Worker disk = new Worker("disk");
  private final Routing routing;
  private final PluginHost host;
  private final Administration administration;
  private final List<Running> plugins = new ArrayList<>();
  private CheckedConfig checked;
  private Closeable controlSocket = () -> {};

  /** A failure on the routing loop is fatal: its state can no longer be trusted. */
  Daemon(
      CheckedConfig checked,
      Invocation invocation,
      Administration administration,
      Consumer<Throwable> onFatal)
      throws IOException {
    this.checked = checked;
    this.administration = administration;
    routingLoop = new Loop("routing", onFatal);
    routing = new Routing(checked, routingLoop, disk);
    host =
        new PluginHost(
            routingLoop,
            new Loop(
                "status",
                failure ->
                    Log.warn("a status request failed: {}", Text.printable(failure.toString()))),
            disk,
            new StatusSource(routingLoop, routing::status),
            routing,
            routing.events,
            invocation);
  }

  Family family() {
    return checked.config().family();
  }

  void start() throws IOException {
    startPlugins(checked.plugins(), true);
    onRoutingLoop(routing::start);
    try {
      controlSocket =
          RequestServer.local(
              host.statusLoop(),
              ControlSocket.name(family()),
              new ControlSocket(host, administration)::serve);
    } catch (IOException e) {
      Log.warn("olsrctl will not reach this daemon: another holds its socket ({})", Text.cause(e));
    }
  }

  /** Applies the whole of a new configuration, or none of it. */
  void reload(CheckedConfig next) throws ConfigException, IOException {
    // An interface may pass from one block to another, so the two are compared for those in use.
    Config inForce = host.ask(RoutingAccess::config);
    inForce.requireReloadable(
        InterfacePatterns.expand(
            next.config(), inForce.interfaces().stream().map(InterfaceConfig::name).toList()));
    List<Running> stopped =
        plugins.stream()
            .filter(
                each ->
                    next.plugins().keySet().stream()
                        .noneMatch(block -> block.identity().equals(each.identity)))
            .toList();
    stopPlugins(stopped);
    int kept = plugins.size();
    try {
      startPlugins(next.plugins(), false);
      onRoutingLoop(() -> routing.reload(next));
    } catch (IOException e) {
      stopPlugins(List.copyOf(plugins.subList(kept, plugins.size())));
      startPlugins(checked.plugins(), true);
      throw e;
    }
    checked = next;
  }

  /** With {@code keepRoutes}, the host and the mesh are left as they are for the next process. */
  void stop(boolean keepRoutes) {
    try {
      onRoutingLoop(() -> routing.stop(keepRoutes));
      stopPlugins(List.copyOf(plugins));
      controlSocket.close();
    } catch (IOException e) {
      Log.warn("while stopping: {}", Text.cause(e));
    }
    disk.finish();
  }

  private void startPlugins(Map<PluginConfig, Plugin> wanted, boolean patiently)
      throws IOException {
    for (Map.Entry<PluginConfig, Plugin> each : wanted.entrySet()) {
      List<String> identity = each.getKey().identity();
      if (plugins.stream().noneMatch(running -> running.identity.equals(identity))) {
        Plugin plugin = each.getValue();
        plugins.add(
            new Running(
                identity,
                plugin,
                patiently
                    ? RetryingStart.of(each.getKey().name(), plugin, host)
                    : plugin.start(host)));
      }
    }
  }

  private void stopPlugins(List<Running> doomed) throws IOException {
    plugins.removeAll(doomed);
    for (Running each : doomed) {
      each.stop.close();
    }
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
