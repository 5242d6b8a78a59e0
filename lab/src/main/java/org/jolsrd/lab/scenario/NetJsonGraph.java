package org.jolsrd.lab.scenario;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.scenario.Scenario.Comparison;
import org.jolsrd.lab.scenario.Scenario.FixedLink;
import org.jolsrd.lab.scenario.Scenario.Flow;
import org.jolsrd.lab.scenario.Scenario.Propagation;
import org.jolsrd.lab.scenario.Track.Point;

/** Makes a scenario of a NetJSON NetworkGraph, such as olsrd's netjson plugin serves. */
final class NetJsonGraph {
  private static final int MAX_NODES = 2000;
  private static final int FLOWS = 6;
  private static final double FLOW_SECONDS = 10;

  private NetJsonGraph() {}

  static Scenario parse(String file, String text) throws ConfigException {
    List<String> ids = new ArrayList<>();
    Map<List<Integer>, FixedLink> links = new LinkedHashMap<>();
    RandomGenerator random = new SplittableRandom(1);
    String part = "the document";
    try {
      JsonObject graph = JsonParser.parseString(text).getAsJsonObject();
      if (graph.get("collection") instanceof JsonArray members) {
        graph =
            members.asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(each -> each.has("links"))
                .findFirst()
                .orElse(graph);
      }
      if (!(graph.get("links") instanceof JsonArray all) || all.isEmpty()) {
        throw new ConfigException(file, "not a NetJSON NetworkGraph with links");
      }
      for (int i = 0; i < all.size(); i++) {
        part = "link " + (i + 1);
        JsonObject link = all.get(i).getAsJsonObject();
        int a = index(ids, link, "source");
        int b = index(ids, link, "target");
        if (a != b) {
          links.putIfAbsent(
              List.of(Math.min(a, b), Math.max(a, b)), new FixedLink(a, b, snrDb(link, random)));
        }
      }
    } catch (JsonParseException e) {
      Matcher line = Pattern.compile("line (\\d+)").matcher(String.valueOf(e.getMessage()));
      throw new ConfigException(file + (line.find() ? ":" + line.group(1) : ""), "not valid JSON");
    } catch (IllegalStateException | UnsupportedOperationException | NumberFormatException e) {
      throw new ConfigException(
          file, part + " must be an object with a source, a target and a numeric cost");
    }
    if (links.isEmpty() || ids.size() > MAX_NODES) {
      throw new ConfigException(file, "the lab takes from 2 to " + MAX_NODES + " linked nodes");
    }
    List<FixedLink> all = List.copyOf(links.values());
    return new Scenario(
        Scenario.nameOf(file),
        ids.size() + " nodes from NetJSON",
        Set.of(Comparison.ROUTES),
        FLOWS * FLOW_SECONDS,
        new Propagation(0, 1, 2, 0, ScenarioParser.OFFICE.ricianDb(), 0),
        ids.stream().map(id -> new Track(Text.printable(id), new Point(0, 0))).toList(),
        List.of(),
        List.of(),
        all,
        flows(all, random),
        List.of(1.0),
        false);
  }

  private static int index(List<String> ids, JsonObject link, String key) {
    String id = Objects.requireNonNullElse(link.get(key), JsonNull.INSTANCE).getAsString();
    if (!ids.contains(id)) {
      ids.add(id);
    }
    return ids.indexOf(id);
  }

  /** An ETX near 1 says only that broadcasts arrive, so such a link's SNR is drawn. */
  private static double snrDb(JsonObject link, RandomGenerator random) {
    if (link.get("properties") instanceof JsonObject properties && properties.has("snr_db")) {
      return properties.get("snr_db").getAsDouble();
    }
    double etx = link.has("cost") ? link.get("cost").getAsDouble() : 1;
    return etx < 1.1 ? random.nextDouble(5, 35) : Math.max(-7, -6 + 6 / etx);
  }

  /** Each ends where a short random walk does, so that a path exists. */
  private static List<Flow> flows(List<FixedLink> links, RandomGenerator random) {
    List<Flow> flows = new ArrayList<>();
    while (flows.size() < FLOWS) {
      FixedLink first = links.get(random.nextInt(links.size()));
      int end = first.b();
      for (int step = 0; step < 4; step++) {
        int at = end;
        int[] next =
            links.stream()
                .filter(link -> link.a() == at || link.b() == at)
                .mapToInt(link -> link.a() + link.b() - at)
                .filter(node -> node != first.a())
                .toArray();
        end = next.length == 0 ? at : next[random.nextInt(next.length)];
      }
      flows.add(
          new Flow(first.a(), end, flows.size() * FLOW_SECONDS, (flows.size() + 1) * FLOW_SECONDS));
    }
    return flows;
  }
}
