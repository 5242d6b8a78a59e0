package org.jolsrd.daemon;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jspecify.annotations.Nullable;

/**
 * Starts a plugin now or, failing that, as soon as it can be. As in olsrd, a status port that is
 * taken, or on an address that comes late, does not stop routing.
 */
final class RetryingStart implements Closeable {
  private static final long PAUSE_NANOS = 2 * SECOND;

  private final Plugin plugin;
  private final PluginHost host;
  private @Nullable Closeable running;
  private boolean closed;

  private RetryingStart(Plugin plugin, PluginHost host) {
    this.plugin = plugin;
    this.host = host;
  }

  /** Returns what stops the plugin. */
  static Closeable of(String name, Plugin plugin, PluginHost host) {
    try {
      return plugin.start(host);
    } catch (IOException e) {
      Log.warn("{}: {}; routing goes on, and it is tried again", name, Text.cause(e));
      RetryingStart start = new RetryingStart(plugin, host);
      Periodic tries = new Periodic(name, PAUSE_NANOS, () -> start.retry(name));
      return () -> {
        start.close();
        tries.close();
      };
    }
  }

  private synchronized void retry(String name) {
    try {
      if (running == null && !closed) {
        running = plugin.start(host);
        Log.info("{} has started", name);
      }
    } catch (IOException e) {
      Log.debug("{}: {}", name, Text.cause(e));
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    if (running != null) {
      running.close();
    }
  }
}
