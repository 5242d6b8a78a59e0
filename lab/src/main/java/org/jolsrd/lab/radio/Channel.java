package org.jolsrd.lab.radio;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jolsrd.lab.radio.internal.Phy;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lab.scenario.Scenario.FixedLink;
import org.jolsrd.lab.scenario.Scenario.Interferer;
import org.jolsrd.lab.scenario.Scenario.Propagation;
import org.jolsrd.lab.scenario.Scenario.Wall;
import org.jolsrd.lab.scenario.Track;
import org.jolsrd.lab.scenario.Track.Point;
import org.jolsrd.lqe.Rate;

/**
 * The truth about one direction of a link. It depends on the seed and the time alone, so every
 * method meets the same fades; and both directions share them.
 */
public final class Channel {
  public static final int NOISE_DBM = -95;

  private static final double SHADOW_WAVELENGTH_METRES = 20;

  /** People and doors move even when the nodes do not: TGn's 1.2 km/h. */
  private static final double SCATTERER_METRES_PER_SECOND = 1.2 / 3.6;

  private static final long FADE_NANOS = 2 * MILLISECOND;
  private static final long MEAN_NANOS = 100 * MILLISECOND;
  private static final double READING_NOISE_DB = 1;
  private static final double READING_BIAS_DB = 2;

  /** Carrier sense: -82 dBm for a frame that can be read, -62 dBm for mere energy. */
  private static final double PREAMBLE_DB = 13;

  private static final double ENERGY_DB = 33;
  private static final Rate STRANGER_RATE = Rate.ofMbps(54);

  /**
   * What strangers do to the link at some moment.
   *
   * @param busyShare of the time, in which the sender must wait
   * @param hiddenPerSecond frames that the sender cannot sense
   * @param sensedPerSecond frames that collide only if they start in the sender's slot
   * @param noiseRiseDb at the receiver, while one is on the air
   */
  public record Interference(
      double busyShare, double hiddenPerSecond, double sensedPerSecond, long noiseRiseDb) {}

  /** What all the links of a run share. */
  private static final class Card {
    final Phy phy;
    final Curve[] curves;

    Card(Scenario scenario, PdrTable table) {
      phy = Phy.of(scenario.radio());
      curves = new Curve[phy.rates().size()];
      Arrays.setAll(curves, rate -> table.curve(phy.rates().get(rate)).shifted(phy.costDb(rate)));
    }
  }

  private final Scenario scenario;
  private final Phy phy;
  private final Curve[] curves;
  private final double strangerMicros;
  private final Track from;
  private final Track to;
  private final double fixedDb;
  private final Scatter shadow;
  private final Scatter inPhase;
  private final Scatter quadrature;
  private final double direct;
  private final double scattered;
  private final double readingBiasDb;
  private final double[] fullFrameOverlaps;
  private long meanSlot = -1;
  private double meanDb;
  private double metres;
  private double metresPerNano;
  private Interference interference = new Interference(0, 0, 0, 0);
  private long fadeSlot = -1;
  private double snrDb;

  /**
   * A fixed SNR of NaN leaves it to the geometry.
   *
   * @deprecated It has only the card that the table describes.
   */
  @Deprecated(since = "0.3.0")
  public Channel(
      Scenario scenario, PdrTable table, long seed, int sender, int receiver, double fixedDb) {
    this(scenario, new Card(scenario, table), seed, sender, receiver, fixedDb);
  }

  private Channel(
      Scenario scenario, Card card, long seed, int sender, int receiver, double fixedDb) {
    this.scenario = scenario;
    phy = card.phy;
    curves = card.curves;
    strangerMicros = phy.airMicros(phy.rates().indexOf(STRANGER_RATE), Airtime.FULL_BYTES);
    fullFrameOverlaps = new double[curves.length];
    this.fixedDb = fixedDb;
    from = scenario.nodes().get(sender);
    to = scenario.nodes().get(receiver);
    RandomGenerator random =
        new SplittableRandom(
            new SplittableRandom(seed).nextLong()
                + 4099L * Math.min(sender, receiver)
                + Math.max(sender, receiver));
    shadow = new Scatter(SHADOW_WAVELENGTH_METRES, random);
    inPhase = new Scatter(phy.wavelengthMetres(), random);
    quadrature = new Scatter(phy.wavelengthMetres(), random);
    readingBiasDb =
        random.doubles(2, -READING_BIAS_DB, READING_BIAS_DB).toArray()[sender < receiver ? 0 : 1];
    double k = Math.pow(10, scenario.propagation().ricianDb() / 10);
    direct = Math.sqrt(k / (k + 1));
    scattered = Math.sqrt(0.5 / (k + 1));
  }

  /** Every direction in which a scenario's nodes may hear each other, by sender and receiver. */
  public static List<Map<Integer, Channel>> all(Scenario scenario, PdrTable table, long seed) {
    int size = scenario.nodes().size();
    List<Map<Integer, Channel>> all =
        Stream.<Map<Integer, Channel>>generate(TreeMap::new).limit(size).toList();
    List<FixedLink> links = new ArrayList<>(scenario.links());
    for (int a = 0; a < size && scenario.links().isEmpty(); a++) {
      for (int b = 0; b < a; b++) {
        links.add(new FixedLink(a, b, Double.NaN));
      }
    }
    Card card = new Card(scenario, table);
    for (FixedLink link : links) {
      all.get(link.a())
          .put(link.b(), new Channel(scenario, card, seed, link.a(), link.b(), link.snrDb()));
      all.get(link.b())
          .put(link.a(), new Channel(scenario, card, seed, link.b(), link.a(), link.snrDb()));
    }
    return all;
  }

  /** The card at both ends. This class names a rate by its place among the card's. */
  public Phy phy() {
    return phy;
  }

  /** With path loss, walls and shadowing, but without fading. */
  public double meanDb(long nanos) {
    if (nanos / MEAN_NANOS != meanSlot) {
      meanSlot = nanos / MEAN_NANOS;
      double seconds = (double) meanSlot * MEAN_NANOS / SECOND;
      double walked = walked(seconds);
      metres = walked + SCATTERER_METRES_PER_SECOND * seconds;
      metresPerNano =
          (walked(seconds + (double) MEAN_NANOS / SECOND) - walked) / MEAN_NANOS
              + SCATTERER_METRES_PER_SECOND / SECOND;
      meanDb =
          !Double.isNaN(fixedDb)
              ? fixedDb
              : pathDb(from.at(seconds), to.at(seconds))
                  + scenario.propagation().shadowingDb() * shadow.at(walked);
      if (!scenario.interferers().isEmpty()) {
        listenToStrangers(seconds);
      }
    }
    return meanDb;
  }

  private double walked(double seconds) {
    return from.metresWalked(seconds) + to.metresWalked(seconds);
  }

  public double snrDb(long nanos) {
    if (nanos / FADE_NANOS != fadeSlot) {
      fadeSlot = nanos / FADE_NANOS;
      double mean = meanDb(nanos);
      double at = metres + metresPerNano * (fadeSlot * FADE_NANOS % MEAN_NANOS);
      snrDb = mean + fadeDb(inPhase.at(at), quadrature.at(at));
    }
    return snrDb;
  }

  /** The fade for two standard normal values. */
  public double fadeDb(double i, double q) {
    double real = direct + scattered * i;
    return 10 * Math.log10(real * real + scattered * q * scattered * q);
  }

  /** The signal that the receiver's radio shows for a frame. */
  public int readingDbm(long nanos, RandomGenerator random) {
    return (int)
        Math.min(
            -1,
            Math.round(
                NOISE_DBM
                    + snrDb(nanos)
                    + readingBiasDb
                    + READING_NOISE_DB * random.nextGaussian()));
  }

  /** As of the latest time asked for. */
  public Interference interference() {
    return interference;
  }

  public boolean arrives(long nanos, int rate, int bytes, RandomGenerator random) {
    return random.nextDouble() < delivery(snrDb(nanos), rate, bytes);
  }

  public double delivery(double atSnrDb, int rate, int bytes) {
    double overlap = bytes == Airtime.FULL_BYTES ? fullFrameOverlaps[rate] : overlap(rate, bytes);
    double undisturbed = quiet(atSnrDb, rate, bytes);
    return overlap == 0
        ? undisturbed
        : (1 - overlap) * undisturbed
            + overlap * quiet(atSnrDb - interference.noiseRiseDb, rate, bytes);
  }

  private double quiet(double atSnrDb, int rate, int bytes) {
    double full = curves[rate].delivery(atSnrDb - scenario.propagation().penaltyDb());
    return bytes == Airtime.FULL_BYTES ? full : Math.pow(full, (double) bytes / Airtime.FULL_BYTES);
  }

  private double overlap(int rate, int bytes) {
    return interference.noiseRiseDb == 0
        ? 0
        : -Math.expm1(
            -1e-6
                * (interference.hiddenPerSecond * (phy.airMicros(rate, bytes) + strangerMicros)
                    + interference.sensedPerSecond * 2 * phy.slotMicros()));
  }

  private void listenToStrangers(double seconds) {
    double hidden = 0;
    double sensed = 0;
    double noise = 1;
    for (Interferer stranger : scenario.interferers()) {
      // Channels are 5 MHz apart and 22 MHz wide.
      double leakDb = 10 * Math.log10(1 - stranger.channelsAway() * 5 / 22.0);
      if (pathDb(stranger.place(), from.at(seconds)) + leakDb
          >= (stranger.channelsAway() == 0 ? PREAMBLE_DB : ENERGY_DB)) {
        sensed += stranger.packetsPerSecond();
      } else {
        hidden += stranger.packetsPerSecond();
      }
      noise += Math.pow(10, (pathDb(stranger.place(), to.at(seconds)) + leakDb) / 10);
    }
    Interference now =
        new Interference(
            Math.min(0.9, sensed * (strangerMicros + phy.accessMicros(0)) * 1e-6),
            hidden,
            sensed,
            Math.round(10 * Math.log10(noise)));
    if (!now.equals(interference)) {
      interference = now;
      Arrays.setAll(fullFrameOverlaps, rate -> overlap(rate, Airtime.FULL_BYTES));
    }
  }

  private double pathDb(Point a, Point b) {
    Propagation model = scenario.propagation();
    double distance = Math.max(1, a.metresTo(b));
    double lossDb =
        20
                * Math.log10(
                    4
                        * Math.PI
                        * Math.min(distance, model.breakpointMetres())
                        / phy.wavelengthMetres())
            + 10 * model.exponent() * Math.log10(Math.max(1, distance / model.breakpointMetres()));
    for (Wall wall : scenario.walls()) {
      if (side(a, b, wall.from()) != side(a, b, wall.to())
          && side(wall.from(), wall.to(), a) != side(wall.from(), wall.to(), b)) {
        lossDb += wall.lossDb();
      }
    }
    return model.powerDbm() - lossDb - NOISE_DBM;
  }

  private static boolean side(Point a, Point b, Point other) {
    return (b.x() - a.x()) * (other.y() - a.y()) > (b.y() - a.y()) * (other.x() - a.x());
  }
}
