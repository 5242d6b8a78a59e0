package org.jolsrd.daemon.plugin.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.io.Periodic;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.plugin.Parameters;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.info.Http;
import org.jolsrd.daemon.plugin.internal.RoutingLoopState;
import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.status.internal.StatusQueries;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** Serves the page, its data and the metrics. Nothing here changes anything. */
public final class HttpInfo implements Plugin {
  private static final long REQUEST_NANOS = 5 * SECOND;
  private static final String TEXT = "text/plain; charset=utf-8";
  private static final String JSON = "application/json";
  private static final Map<String, String> ASSETS =
      Map.of(
          "/index.html",
          "text/html; charset=utf-8",
          "/page.css",
          "text/css",
          "/page.js",
          "text/javascript",
          "/graph.js",
          "text/javascript",
          "/plots.js",
          "text/javascript",
          "/cytoscape.min.js",
          "text/javascript");

  /** The first is ours; the rest are olsrd's, which bookmarks may hold. */
  private static final Set<String> PAGES =
      Set.of("/", "/config", "/routes", "/nodes", "/all", "/about");

  private static final Pattern QUERY =
      Pattern.compile(
          "/api/(status|links|routes|topology|hna|doctor|path|snr-map)(?:/([\\w.:/-]+))?");
  private static final String SAFETY =
      "X-Content-Type-Options: nosniff\r\nContent-Security-Policy: default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:\r\n";

  private final Address listen;
  private final int port;
  private final List<Prefix> allowed =
      new ArrayList<>(List.of(Prefix.parse("127.0.0.1"), Prefix.parse("::1")));

  public HttpInfo(Config config, Parameters parameters) throws ConfigException {
    listen = parameters.get("listen", Type.ADDRESS, Address.unspecified(config.family()));
    port = parameters.get("port", Type.integer(1, 65535), 1978);
    for (Parameter each :
        parameters.take(parameter -> parameter.key().matches("(?i)(host|net)[46]?"))) {
      allowed.add(each.as(Type.ANY_NETWORK));
    }
    // Names come from the nameservice, which needs no resolver.
    parameters.get("resolve", Type.SWITCH, false);
  }

  @Override
  public Closeable start(PluginHost host) throws IOException {
    History history = new History();
    StatusQueries queries = RoutingLoopState.queries(host);
    RequestServer server =
        RequestServer.tcp(
            host.statusLoop(),
            listen,
            port,
            false,
            REQUEST_NANOS,
            exchange -> serve(exchange, host, queries, history));
    Periodic sampler =
        new Periodic("httpinfo", History.STEP_NANOS, () -> history.add(host.ask(History::sample)));
    return () -> {
      sampler.close();
      server.close();
    };
  }

  private void serve(Exchange exchange, PluginHost host, StatusQueries queries, History history)
      throws IOException {
    String request = Objects.requireNonNullElse(exchange.request(), "");
    String path = Objects.requireNonNullElse(Http.path(request), "").replaceFirst("\\?.*", "");
    String asset = PAGES.contains(path) ? "/index.html" : path;
    Matcher query = QUERY.matcher(path);
    if (allowed.stream().noneMatch(network -> network.contains(exchange.client()))) {
      answer(exchange, 403, TEXT, Http.status(403) + "\n");
    } else if (ASSETS.containsKey(asset)) {
      try (InputStream in =
          requireNonNull(HttpInfo.class.getResourceAsStream(asset.substring(1)))) {
        answer(exchange, 200, ASSETS.get(asset), in.readAllBytes());
      }
    } else if (path.equals("/metrics")) {
      answer(
          exchange,
          200,
          "text/plain; version=0.0.4; charset=utf-8",
          new Metrics(host.status().get()).text());
    } else if (path.equals("/api/history")) {
      answer(exchange, 200, JSON, history.json());
    } else if (query.matches()) {
      try {
        answer(
            exchange,
            200,
            JSON,
            queries.answer(query.group(1), Objects.requireNonNullElse(query.group(2), "")));
      } catch (QueryException e) {
        answer(exchange, 404, JSON, e.json());
      }
    } else {
      answer(exchange, 404, TEXT, Http.status(404) + "\n");
    }
  }

  private static void answer(Exchange exchange, int code, String type, String body) {
    answer(exchange, code, type, body.getBytes(UTF_8));
  }

  private static void answer(Exchange exchange, int code, String type, byte[] body) {
    byte[] response =
        Http.response(code, "jolsrd", "Content-Type: " + type + "\r\n" + SAFETY, body);
    exchange.answer(
        String.valueOf(exchange.request()).startsWith("HEAD ")
            ? Arrays.copyOf(response, response.length - body.length)
            : response);
  }
}
