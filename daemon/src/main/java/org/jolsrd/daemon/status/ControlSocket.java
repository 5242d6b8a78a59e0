package org.jolsrd.daemon.status;

import java.util.Map;
import java.util.function.BiConsumer;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.olsr.net.Family;

/** Answers olsrctl: a line with a command comes in, a JSON document goes out. */
public final class ControlSocket {
  private static final Map<String, BiConsumer<Status, Json>> VIEWS =
      Map.of(
          "routes",
          Views::routes,
          "neighbors",
          Views::neighbors,
          "links",
          Views::links,
          "counters",
          Views::counters);

  private final StatusSource source;

  public ControlSocket(StatusSource source) {
    this.source = source;
  }

  public static String name(Family family) {
    return family == Family.IPV4 ? "jolsrd-ipv4" : "jolsrd-ipv6";
  }

  public void serve(Exchange exchange) {
    Json json = new Json(false);
    BiConsumer<Status, Json> view = VIEWS.get(String.valueOf(exchange.request()).strip());
    if (view == null) {
      json.object(() -> json.put("error", "the daemon does not know this command"));
    } else {
      view.accept(source.get(), json);
    }
    exchange.answer(json + "\n");
  }
}
