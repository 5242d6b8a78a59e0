package org.jolsrd.daemon.plugin;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.SenderTap;
import org.jolsrd.olsr.net.Family;

/** olsrd_arprefresh: fills the ARP cache from OLSR packets, which spares neighbours the asking. */
final class ArpRefresh {
  private static final long PERIOD_NANOS = 10 * SECOND;
  private static final int MAX_PER_PERIOD = 1024;

  private final PluginHost host;
  private final Rtnetlink kernel = new Rtnetlink(Family.IPV4);
  private final Set<SenderTap.Sender> refreshed = new HashSet<>();
  private Set<Integer> meshInterfaces = Set.of();
  private long periodEndNanos;

  private ArpRefresh(PluginHost host) throws IOException {
    this.host = host;
  }

  static Plugin configure(Config config) {
    return host -> {
      try {
        return config.family() == Family.IPV4
            ? new ArpRefresh(host).start(config.get(Global.OLSR_PORT))
            : () -> {};
      } catch (IOException e) {
        Log.warn("arprefresh does not run; it needs CAP_NET_RAW ({})", Text.cause(e));
        return () -> {};
      }
    };
  }

  private Closeable start(int port) throws IOException {
    SenderTap tap = new SenderTap(port);
    Runnable unwatch =
        host.statusLoop()
            .call(() -> host.statusLoop().watch(tap.fd(), () -> tap.read(this::refresh)))
            .join();
    return () ->
        host.statusLoop()
            .execute(
                () -> {
                  unwatch.run();
                  tap.close();
                  kernel.close();
                });
  }

  private void refresh(SenderTap.Sender sender) {
    if (Loop.nowNanos() >= periodEndNanos) {
      meshInterfaces =
          host.ask(RoutingAccess::bindings).values().stream()
              .map(binding -> binding.endpoint().interfaceIndex())
              .collect(Collectors.toSet());
      periodEndNanos = Loop.nowNanos() + (meshInterfaces.isEmpty() ? SECOND : PERIOD_NANOS);
      refreshed.clear();
    }
    try {
      if (meshInterfaces.contains(sender.interfaceIndex())
          && sender.address().isUnicast()
          && refreshed.size() < MAX_PER_PERIOD
          && refreshed.add(sender)) {
        kernel.confirm(sender.interfaceIndex(), sender.address(), sender.mac());
      }
    } catch (IOException e) {
      Log.warn("arprefresh: {}", Text.cause(e));
    }
  }
}
