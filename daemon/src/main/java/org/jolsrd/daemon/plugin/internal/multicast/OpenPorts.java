package org.jolsrd.daemon.plugin.internal.multicast;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jolsrd.daemon.node.internal.multicast.Count;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.internal.DataPort;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a port open and read for each of a set of keys. One that fails is closed, and is tried
 * again at the next {@link #retain}.
 */
final class OpenPorts<K, P extends DataPort> {
  /** Opens the port that a key describes. */
  @FunctionalInterface
  interface Opener<K, P> {
    P open(K key) throws IOException;
  }

  /** Takes what waits at a port. */
  @FunctionalInterface
  interface Reader<K, P> {
    void read(K key, P port) throws IOException;
  }

  private final class Open {
    final P port;
    final Runnable unwatch;
    long countedDrops;

    Open(K key, P port) {
      this.port = port;
      unwatch = DataLoop.LOOP.watch(port.fd(), () -> read(key, port));
    }
  }

  private final Function<K, String> purpose;
  private final Counts counts;
  private final Opener<K, P> opener;
  private final Reader<K, P> reader;
  private final Map<K, Open> ports = new HashMap<>();

  /**
   * @param purpose for the log, what a node cannot do without a key's port
   */
  OpenPorts(Function<K, String> purpose, Counts counts, Opener<K, P> opener, Reader<K, P> reader) {
    this.purpose = purpose;
    this.counts = counts;
    this.opener = opener;
    this.reader = reader;
  }

  @Nullable P get(K key) {
    Open open = ports.get(key);
    return open == null ? null : open.port;
  }

  /** Also counts what the kernel has dropped since the last call. */
  void retain(Collection<K> wanted) {
    for (K key : List.copyOf(ports.keySet())) {
      if (!countDrops(requireNonNull(ports.get(key))) || !wanted.contains(key)) {
        close(key);
      }
    }
    for (K key : wanted) {
      try {
        if (!ports.containsKey(key)) {
          ports.put(key, new Open(key, opener.open(key)));
        }
      } catch (IOException e) {
        Log.warnOnce("{}: {}; trying on", purpose.apply(key), Text.cause(e));
      }
    }
  }

  /** Tells whether the port is still there. */
  private boolean countDrops(Open open) {
    try {
      long drops = open.port.drops();
      counts.add(Count.QUEUE_DROPS, Math.max(0, drops - open.countedDrops));
      open.countedDrops = drops;
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private void read(K key, P port) {
    try {
      reader.read(key, port);
    } catch (IOException e) {
      Log.debug("{}: {}", purpose.apply(key), Text.cause(e));
      close(key);
    }
  }

  private void close(K key) {
    Open open = ports.remove(key);
    if (open != null) {
      open.unwatch.run();
      open.port.close();
    }
  }
}
