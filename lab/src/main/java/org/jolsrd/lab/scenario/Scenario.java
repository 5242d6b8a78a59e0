package org.jolsrd.lab.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.TextFile;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.scenario.Track.Point;
import org.jolsrd.lqe.Rate;
import org.jspecify.annotations.Nullable;

/**
 * A place, its nodes and their traffic. docs/evaluation.md has the file format.
 *
 * @param links if not empty, only these pairs hear each other, whatever the geometry
 * @param loads the shares of time in which flows send
 * @param carriesMaps whether nodes arrive with the maps that they learnt in T1
 * @param radio every node's card; null for 802.11b/g
 */
public record Scenario(
    String name,
    String title,
    Set<Comparison> comparisons,
    double seconds,
    Propagation propagation,
    List<Track> nodes,
    List<Wall> walls,
    List<Interferer> interferers,
    List<FixedLink> links,
    List<Flow> flows,
    List<Double> loads,
    boolean carriesMaps,
    @Nullable Radio radio) {
  /** The scenarios of 802.11b/g that ship with the lab. */
  public static final List<String> SHIPPED =
      List.of("T1", "T2", "T3", "T4", "T5", "T6", "T7", "R1", "R2", "R3");

  /** Those of 802.11n and ac. */
  public static final List<String> SHIPPED_HT = List.of("H1", "H2", "H3", "H4", "R4");

  /** With 802.11b/g cards. */
  public Scenario(
      String name,
      String title,
      Set<Comparison> comparisons,
      double seconds,
      Propagation propagation,
      List<Track> nodes,
      List<Wall> walls,
      List<Interferer> interferers,
      List<FixedLink> links,
      List<Flow> flows,
      List<Double> loads,
      boolean carriesMaps) {
    this(
        name,
        title,
        comparisons,
        seconds,
        propagation,
        nodes,
        walls,
        interferers,
        links,
        flows,
        loads,
        carriesMaps,
        null);
  }

  /**
   * An 802.11n or ac card on 5 GHz.
   *
   * @param fastest stands for every rate with no higher MCS, no more streams and no wider channel
   * @param separationDb what each further stream costs, besides its share of the power
   */
  public record Radio(Rate fastest, double separationDb) {}

  /** What is measured. */
  public enum Comparison {
    RATES,
    ROUTES,
    ESTIMATORS,
    REMEDIES,
    SMOOTHING
  }

  /**
   * Free space up to a breakpoint, and a steeper loss beyond it.
   *
   * @param ricianDb the K factor
   * @param penaltyDb frames fare as if the SNR were so much lower than the radio reads
   */
  public record Propagation(
      double powerDbm,
      double breakpointMetres,
      double exponent,
      double shadowingDb,
      double ricianDb,
      double penaltyDb) {}

  /** Weakens every path that crosses it. */
  public record Wall(Point from, Point to, double lossDb) {}

  /** A stranger that broadcasts full frames at 54 Mb/s. */
  public record Interferer(Point place, int channelsAway, double packetsPerSecond) {}

  /** A link of a given mean SNR. */
  public record FixedLink(int a, int b, double snrDb) {}

  /** As many full UDP packets as the air takes. */
  public record Flow(int from, int to, double startSeconds, double endSeconds) {}

  /** One that ships with the lab, a scenario file, or a NetJSON NetworkGraph. */
  public static Scenario load(String name) throws ConfigException {
    String upper = name.toUpperCase(Locale.ROOT);
    if (SHIPPED.contains(upper) || SHIPPED_HT.contains(upper)) {
      String file = upper + ".scenario";
      try {
        return ScenarioParser.parse(
            file, Resources.toString(Resources.getResource(Scenario.class, file), UTF_8));
      } catch (IOException e) {
        throw new ConfigException(upper, Text.cause(e));
      }
    }
    String text = TextFile.read(name).replace("\uFEFF", "");
    return text.strip().startsWith("{")
        ? NetJsonGraph.parse(name, text)
        : ScenarioParser.parse(name, text);
  }

  public Scenario lasting(double otherSeconds) {
    return new Scenario(
        name,
        title,
        comparisons,
        otherSeconds,
        propagation,
        nodes,
        walls,
        interferers,
        links,
        flows,
        loads,
        carriesMaps,
        radio);
  }

  static String nameOf(String file) {
    return Text.printable(
        file.substring(file.lastIndexOf('/') + 1).replaceFirst("(?<=.)\\.\\w+$", ""));
  }
}
