package org.jolsrd.daemon.plugin.info;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.RouterSnapshot.NeighborState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** olsrd_dot_draw: sends the graph when a client connects, and again after each change. */
public final class DotDraw implements Plugin {
  private final Access access;

  /** Each client, with the graph that it last got. */
  private final Map<Exchange, String> clients = new ConcurrentHashMap<>();

  public DotDraw(Config config, Parameters parameters) throws ConfigException {
    access = Access.read(config.family(), parameters, 2004);
  }

  @Override
  public Closeable start(PluginHost host) throws IOException {
    RequestServer server =
        access.serve(
            host,
            0,
            client -> {
              if (access.allows(client.client())) {
                clients.put(client, "");
                update(host);
              } else {
                client.close();
              }
            });
    Periodic updates =
        new Periodic("dot_draw", SECOND, () -> host.statusLoop().execute(() -> update(host)));
    return () -> {
      updates.close();
      server.close();
    };
  }

  private void update(PluginHost host) {
    clients.keySet().removeIf(client -> !client.isOpen());
    if (!clients.isEmpty()) {
      String graph = graph(host.status().get());
      clients.replaceAll(
          (client, last) -> last.equals(graph) || client.stream(graph) ? graph : last);
    }
  }

  private static String graph(Status status) {
    Address main = status.router().mainAddress();
    StringBuilder out = new StringBuilder("digraph topology\n{\n");
    for (NeighborState neighbor : status.router().neighbors()) {
      int cost =
          status.router().links().stream()
              .filter(link -> link.neighbor().equals(neighbor.address()))
              .mapToInt(LinkState::cost)
              .min()
              .orElseThrow();
      edge(
          out,
          main,
          neighbor.address(),
          Stock.isInfinite(status, cost) ? "INFINITE" : Text.fixed(Stock.cost(status, cost), 3),
          neighbor.symmetric() ? ", style=solid" : ", style=dashed");
      out.append(neighbor.mpr() ? "\"" + main + "\"[shape=box];\n" : "");
    }
    Stock.edges(status)
        .forEach(
            edge ->
                edge(
                    out,
                    edge.from(),
                    edge.to(),
                    Text.fixed(Stock.cost(status, edge.cost()), 3),
                    ""));
    for (Announced<Prefix> network : Stock.networks(status)) {
      edge(out, network.originator(), network.item(), "HNA", "");
      out.append("\"" + network.item() + "\"[shape=diamond];\n");
    }
    return out.append("}\n\n").toString();
  }

  private static void edge(StringBuilder out, Address from, Object to, String label, String more) {
    out.append("\"" + from + "\" -> \"" + to + "\"[label=\"" + label + "\"" + more + "];\n");
  }
}
