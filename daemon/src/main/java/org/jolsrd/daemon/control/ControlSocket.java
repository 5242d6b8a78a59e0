package org.jolsrd.daemon.control;

import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.control.Administration.Outcome;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.internal.RoutingLoopState;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.internal.QueryException;
import org.jolsrd.daemon.status.internal.StatusQueries;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.netlink.Posix;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.rate.RadioLevel;

/** Answers olsrctl: a line with a command comes in, a JSON document goes out. */
public final class ControlSocket {
  private final PluginHost host;
  private final Administration administration;
  private final StatusQueries queries;

  public ControlSocket(PluginHost host, Administration administration) {
    this.host = host;
    this.administration = administration;
    queries = RoutingLoopState.queries(host);
  }

  public static String name(Family family) {
    return "jolsrd-" + Text.lower(family);
  }

  public void serve(Exchange exchange) throws IOException {
    String[] words = (String.valueOf(exchange.request()).strip() + " ").split(" ", 2);
    String argument = words[1].strip();
    try {
      switch (words[0]) {
        case "monitor" -> host.events().watch(exchange);
        case "reload" -> administration.reload(outcomeTo(exchange));
        case "restart" -> administration.restart(outcomeTo(exchange));
        case "import-maps" -> {
          Consumer<Outcome> done = outcomeTo(exchange);
          importMap(argument);
          done.accept(new Outcome(null, List.of()));
        }
        case "trial" -> {
          requireOwner(exchange);
          TrialSession.start(host, exchange, argument);
        }
        default -> exchange.answer(queries.answer(words[0], argument) + "\n");
      }
    } catch (QueryException e) {
      exchange.answer(e.json() + "\n");
    }
  }

  private static void requireOwner(Exchange exchange) throws QueryException, IOException {
    if (exchange.clientUid() != 0 && exchange.clientUid() != Posix.userId()) {
      throw new QueryException("only root or the daemon's own user may change it");
    }
  }

  /** A change that is answered through this cannot miss the check. */
  private static Consumer<Outcome> outcomeTo(Exchange exchange) throws QueryException, IOException {
    requireOwner(exchange);
    return outcome -> {
      Json json = new Json(false);
      String failure = outcome.failure();
      exchange.answer(
          (failure != null
                  ? new QueryException(failure).json()
                  : json.object(() -> json.name("warnings").array(outcome.warnings(), json::value)))
              + "\n");
    };
  }

  /** The file in Base64, then perhaps a neighbour. Its last map becomes that one's, or the seed. */
  private void importMap(String argument) throws QueryException {
    String[] words = argument.split(" ", 2);
    StoredMaps file;
    try {
      file = StoredMaps.read(TextFile.decode(Base64.getDecoder().decode(words[0])));
    } catch (MalformedException | IllegalArgumentException e) {
      throw new QueryException(String.valueOf(e.getMessage()));
    }
    SnrMap map =
        Stream.concat(Stream.ofNullable(file.seed()), file.maps().values().stream())
            .reduce((earlier, later) -> later)
            .orElseThrow(() -> new QueryException("the file holds no map"));
    Status status = host.status().get();
    LinkState link = words.length == 2 ? StatusQueries.radioLink(status, words[1]) : null;
    List<String> radios =
        link != null
            ? List.of(link.interfaceName())
            : status.node().radios().entrySet().stream()
                .filter(entry -> entry.getValue() != RadioLevel.NONE)
                .map(Map.Entry::getKey)
                .toList();
    if (radios.isEmpty()) {
      throw new QueryException("this node has no radio to use a map");
    }
    StoredMaps maps =
        link == null
            ? new StoredMaps(map, Map.of())
            : new StoredMaps(null, Map.of(StatusQueries.mac(status, link), map));
    host.tell(
        routing -> {
          radios.stream()
              .filter(routing.config()::hasInterface)
              .forEach(name -> routing.radios().maps(name).restore(maps));
          routing.saveMaps();
        });
  }
}
