package org.jolsrd.daemon.plugin.web;

import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.internal.RoutingLoopState;
import org.jolsrd.daemon.plugin.web.HttpExchange.Reply;
import org.jolsrd.daemon.status.StatusSource;
import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.status.internal.StatusQueries;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** The paths of the page, its data and the metrics. Nothing here changes anything. */
final class StatusSite implements HttpExchange.Site {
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
          "/api/(status|interfaces|links|routes|topology|hna|doctor|path|snr-map)(?:/([\\w.:/-]+))?");

  private final List<Prefix> allowed;
  private final StatusSource status;
  private final StatusQueries queries;
  private final History history;

  StatusSite(List<Prefix> allowed, PluginHost host, History history) {
    this.allowed = allowed;
    this.status = host.status();
    this.queries = RoutingLoopState.queries(host);
    this.history = history;
  }

  @Override
  public Reply get(Address client, String path) throws IOException {
    String asset = PAGES.contains(path) ? "/index.html" : path;
    Matcher query = QUERY.matcher(path);
    if (allowed.stream().noneMatch(network -> network.contains(client))) {
      return Reply.error(FORBIDDEN);
    }
    if (ASSETS.containsKey(asset)) {
      try (InputStream in =
          requireNonNull(StatusSite.class.getResourceAsStream(asset.substring(1)))) {
        return new Reply(OK, ASSETS.get(asset), in.readAllBytes());
      }
    }
    if (path.equals("/metrics")) {
      return new Reply(
          OK, "text/plain; version=0.0.4; charset=utf-8", new Metrics(status.get()).text());
    }
    if (path.equals("/api/history")) {
      return new Reply(OK, JSON, history.json());
    }
    if (!query.matches()) {
      return Reply.error(NOT_FOUND);
    }
    try {
      return new Reply(
          OK, JSON, queries.answer(query.group(1), Strings.nullToEmpty(query.group(2))));
    } catch (QueryException e) {
      return new Reply(NOT_FOUND, JSON, e.json());
    }
  }
}
