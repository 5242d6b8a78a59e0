package org.jolsrd.daemon.plugin.info;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** olsrd_netjson. */
public final class NetJson implements InfoFormat {
  private static final String ROUTES = "NetworkRoutes";
  private static final String GRAPH = "NetworkGraph";
  private static final String COLLECTION = "NetworkCollection";

  private final boolean pretty;

  private NetJson(boolean pretty) {
    this.pretty = pretty;
  }

  public static Plugin configure(Config config, Parameters parameters) throws ConfigException {
    return new InfoServer(
        config, parameters, new NetJson(parameters.get("pretty", Type.SWITCH, false)), 2005, true);
  }

  @Override
  public String server() {
    return "OLSRD NETJSON";
  }

  @Override
  public boolean knows(String command) {
    return List.of(ROUTES, GRAPH, COLLECTION).contains(command);
  }

  @Override
  public @Nullable String answer(Status status, Invocation invocation, List<String> commands) {
    if (commands.isEmpty()) {
      return null;
    }
    Json json = Json.likeOlsrd(pretty);
    return json.object(
            () -> {
              if (commands.size() == 1 && !commands.contains(COLLECTION)) {
                members(commands.get(0), status, json);
              } else {
                json.put("type", COLLECTION)
                    .name("collection")
                    .objects(List.of(ROUTES, GRAPH), type -> members(type, status, json));
              }
            })
        + "\n";
  }

  @Override
  public String error(Status status, String reason) {
    Json json = Json.likeOlsrd(pretty);
    return json.object(() -> json.put("error", reason)) + "\n";
  }

  private static void members(String type, Status status, Json json) {
    json.put("type", type)
        .put("protocol", "olsrv1")
        .put("version", Status.VERSION)
        .put(
            "metric",
            Stock.hasQuality(status) ? Text.lower(status.config().get(Global.LQ_ALGORITHM)) : "")
        .put("revision", Stock.VERSION)
        .put("router_id", status.router().mainAddress());
    if (type.equals(ROUTES)) {
      json.name("routes")
          .objects(
              status.routes(),
              route ->
                  cost(
                      status,
                      route.cost(),
                      json.put("destination", route.destination())
                          .put("next", route.nextHop())
                          .put("device", route.interfaceName())));
      return;
    }
    List<EdgeState> edges = Stock.edges(status);
    Map<Address, List<Announced<Address>>> aliases = Stock.aliases(status);
    json.name("nodes")
        .objects(
            Stream.concat(
                    Stream.of(status.router().mainAddress()),
                    edges.stream().flatMap(edge -> Stream.of(edge.from(), edge.to())))
                .distinct()
                .sorted()
                .toList(),
            node -> {
              json.put("id", node);
              List<Address> others =
                  node.equals(status.router().mainAddress())
                      ? ownAliases(status)
                      : aliases.getOrDefault(node, List.of()).stream()
                          .map(Announced::item)
                          .toList();
              if (!others.isEmpty()) {
                json.name("local_addresses").array(others, json::value);
              }
            });
    json.name("links")
        .objects(
            edges,
            edge ->
                cost(
                    status, edge.cost(), json.put("source", edge.from()).put("target", edge.to())));
  }

  private static List<Address> ownAliases(Status status) {
    return status.bindings().values().stream()
        .map(binding -> binding.endpoint().address())
        .filter(address -> !address.equals(status.router().mainAddress()))
        .distinct()
        .sorted()
        .toList();
  }

  private static void cost(Status status, long cost, Json json) {
    json.put("cost", Stock.cost(status, cost), 6)
        .put("cost_text", Text.fixed(Stock.cost(status, cost), 3));
  }
}
