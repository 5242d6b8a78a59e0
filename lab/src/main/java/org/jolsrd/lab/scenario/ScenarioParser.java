package org.jolsrd.lab.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.scenario.Scenario.Comparison;
import org.jolsrd.lab.scenario.Scenario.FixedLink;
import org.jolsrd.lab.scenario.Scenario.Flow;
import org.jolsrd.lab.scenario.Scenario.Interferer;
import org.jolsrd.lab.scenario.Scenario.Propagation;
import org.jolsrd.lab.scenario.Scenario.Radio;
import org.jolsrd.lab.scenario.Scenario.Wall;
import org.jolsrd.lab.scenario.Track.Point;
import org.jolsrd.lqe.Rate;
import org.jspecify.annotations.Nullable;

/** Reads a scenario file. */
final class ScenarioParser {
  /** Indoors: the paper's transmit power, and the path loss of IEEE 802.11 TGn's model D. */
  static final Propagation OFFICE = new Propagation(15, 10, 3.5, 3, 6, 0);

  private static final int MAX_NODES = 100;
  private static final double MAX_SECONDS = 86_400;
  private static final List<String> KEYWORDS =
      List.of(
          "title",
          "compare",
          "duration",
          "channel",
          "radio",
          "node",
          "walk",
          "wait",
          "wall",
          "interferer",
          "link",
          "flow",
          "loads",
          "carry-maps");

  private final Map<String, Track> nodes = new LinkedHashMap<>();
  private final Set<Comparison> comparisons = EnumSet.noneOf(Comparison.class);
  private final List<Wall> walls = new ArrayList<>();
  private final List<Interferer> interferers = new ArrayList<>();
  private final List<FixedLink> links = new ArrayList<>();
  private final List<Flow> flows = new ArrayList<>();
  private final Set<Double> loads = new LinkedHashSet<>();
  private Propagation propagation = OFFICE;
  private String title = "";
  private double seconds = 300;
  private boolean carriesMaps;
  private @Nullable Radio radio;

  private ScenarioParser() {}

  static Scenario parse(String file, String text) throws ConfigException {
    ScenarioParser parser = new ScenarioParser();
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replaceFirst("#.*", "").replaceAll("^\\h+|[\\h\\x1A]+$", "");
      if (line.matches("(?i)title\\h.*")) {
        parser.title = Text.printable(line.substring("title ".length()).strip());
      } else if (!line.isEmpty()) {
        Statement statement = new Statement(file + ":" + (i + 1), line);
        parser.read(statement);
        statement.finish();
      }
    }
    return parser.finish(file);
  }

  private void read(Statement line) throws ConfigException {
    switch (line.keyword) {
      case "compare" -> {
        do {
          comparisons.add(comparison(line));
        } while (line.hasMore());
      }
      case "loads" -> {
        do {
          loads.add(line.number("a share of the time", 0.01, 1));
        } while (line.hasMore());
      }
      case "duration" -> seconds = line.number("seconds", 1, MAX_SECONDS);
      case "channel" ->
          propagation =
              new Propagation(
                  line.option("power", OFFICE.powerDbm(), -30, 80),
                      line.option("breakpoint", OFFICE.breakpointMetres(), 1, 1e5),
                  line.option("exponent", OFFICE.exponent(), 2, 8),
                      line.option("shadowing", OFFICE.shadowingDb(), 0, 20),
                  line.option("rician", OFFICE.ricianDb(), -40, 60),
                      line.option("penalty", 0, -30, 30));
      case "node" -> {
        String name = line.word("a name").toLowerCase(Locale.ROOT);
        if (nodes.put(
                    name,
                    new Track(
                        Text.printable(name), line.hasMore() ? line.point() : new Point(0, 0)))
                != null
            || nodes.size() > MAX_NODES) {
          throw line.error(
              nodes.size() > MAX_NODES
                  ? "a scenario holds at most " + MAX_NODES + " nodes"
                  : "there is already a node " + name);
        }
      }
      case "radio" -> radio = new Radio(fastest(line), line.option("separation", 2, 0, 60));
      case "walk" -> walk(track(line), line);
      case "wait" -> track(line).stay(line.number("seconds", 0, MAX_SECONDS));
      case "wall" ->
          walls.add(new Wall(line.point(), line.point(), line.option("loss", 6.9, 0, 100)));
      case "interferer" ->
          interferers.add(
              new Interferer(
                  line.point(),
                  (int) line.option("channels", 0, 0, 4),
                  line.option("packets", 500, 0, 1500)));
      case "link", "flow" -> pair(line);
      case "carry-maps" -> carriesMaps = true;
      default ->
          throw line.error(
              "unknown keyword '"
                  + line.keyword
                  + "'; the nearest is "
                  + Text.nearest(line.keyword, KEYWORDS));
    }
  }

  private static Rate fastest(Statement line) throws ConfigException {
    String wanted = "its fastest rate, such as HT40-MCS15-SGI or VHT80-MCS9x2";
    String word = line.word(wanted);
    Rate rate;
    try {
      rate = Rate.named(word.toUpperCase(Locale.ROOT).replace('X', 'x'));
    } catch (IllegalArgumentException e) {
      throw line.error("radio needs " + wanted + ", not '" + word + "'");
    }
    if (rate.format() == Rate.Format.HE || rate.widthMhz() > 80 || rate.streams() > 4) {
      throw line.error("only HT and VHT are simulated, with up to 80 MHz and four streams");
    }
    return rate;
  }

  private static Comparison comparison(Statement line) throws ConfigException {
    String word = line.word("what to compare");
    return Stream.of(Comparison.values())
        .filter(each -> each.name().equalsIgnoreCase(word))
        .findAny()
        .orElseThrow(
            () ->
                line.error(
                    "cannot compare '"
                        + word
                        + "'; there are "
                        + Arrays.toString(Comparison.values()).toLowerCase(Locale.ROOT)));
  }

  private static void walk(Track track, Statement line) throws ConfigException {
    Point from = track.end();
    Point to = line.point();
    double speed = line.option("speed", 1, 0.01, 100);
    double pause = line.option("pause", 0, 0, MAX_SECONDS);
    int steps = (int) line.option("stops", 1, 1, 1000);
    for (int step = 1; step <= steps; step++) {
      track.stay(pause);
      track.walk(
          new Point(
              from.x() + (to.x() - from.x()) * step / steps,
              from.y() + (to.y() - from.y()) * step / steps),
          speed);
    }
  }

  private void pair(Statement line) throws ConfigException {
    int a = index(line);
    int b = index(line);
    if (a == b) {
      throw line.error("a " + line.keyword + " needs two different nodes");
    }
    if (line.keyword.equals("link")) {
      links.add(new FixedLink(a, b, line.number("an SNR in dB", -20, 100)));
    } else {
      double start = line.option("start", 0, 0, MAX_SECONDS);
      flows.add(new Flow(a, b, start, line.option("end", MAX_SECONDS, start + 1, MAX_SECONDS)));
    }
  }

  private Track track(Statement line) throws ConfigException {
    return List.copyOf(nodes.values()).get(index(line));
  }

  private int index(Statement line) throws ConfigException {
    String name = line.word("a node");
    int index = List.copyOf(nodes.keySet()).indexOf(name.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw line.error("no node " + name + " has been declared above");
    }
    return index;
  }

  private Scenario finish(String file) throws ConfigException {
    if (flows.stream().noneMatch(flow -> flow.startSeconds() < seconds)) {
      throw new ConfigException(
          file, "a scenario needs a flow that starts within its duration, such as: flow a b");
    }
    if (radio != null) {
      checkFitForRadio(file);
    }
    return new Scenario(
        Scenario.nameOf(file),
        title,
        comparisons.isEmpty()
            ? Set.of(nodes.size() == 2 ? Comparison.RATES : Comparison.ROUTES)
            : comparisons,
        seconds,
        propagation,
        List.copyOf(nodes.values()),
        walls,
        interferers,
        links,
        flows,
        loads.isEmpty() ? List.of(1.0) : List.copyOf(loads),
        carriesMaps,
        radio);
  }

  private void checkFitForRadio(String file) throws ConfigException {
    if (carriesMaps || !Set.of(Comparison.RATES, Comparison.ROUTES).containsAll(comparisons)) {
      throw new ConfigException(
          file, "with a radio line, only rates and routes are compared, and no maps are carried");
    }
    if (interferers.stream().anyMatch(each -> each.channelsAway() > 0)) {
      throw new ConfigException(
          file,
          "with a radio line, an interferer needs channels=0: channels on 5 GHz do not overlap");
    }
  }
}
