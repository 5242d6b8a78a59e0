package org.jolsrd.lab.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.Map;
import java.util.SplittableRandom;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lqe.Rate;

/** The true delivery ratio of a 1500-byte frame, by SNR and rate. */
public final class PdrTable {
  /** For 802.11a's rates, the MCS of the same modulation and code. 9 Mb/s fares much as 12 does. */
  private static final Map<String, Integer> SAME_MCS =
      Map.of("6", 0, "9", 1, "12", 1, "18", 2, "24", 3, "36", 4, "48", 5, "54", 6);

  /** By the name of the column, such as 5.5 or mcs7. */
  private final Map<String, Curve> curves;

  private final long cardSeed;
  private final double maxMarginDb;

  private PdrTable(Map<String, Curve> curves, long cardSeed, double maxMarginDb) {
    this.curves = curves;
    this.cardSeed = cardSeed;
    this.maxMarginDb = maxMarginDb;
  }

  /** The table for white noise that ships with the lab. */
  public static PdrTable awgn() {
    return new PdrTable(
        ImmutableMap.<String, Curve>builder()
            .putAll(shipped("awgn-pdr-1500B.tsv"))
            .putAll(shipped("awgn-pdr-ht-1500B.tsv"))
            .buildOrThrow(),
        0,
        0);
  }

  private static Map<String, Curve> shipped(String name) {
    try {
      return PdrTableParser.parse(
          name, Resources.toString(Resources.getResource(PdrTable.class, name), UTF_8));
    } catch (IOException | ConfigException e) {
      throw new IllegalStateException("the lab's jar is damaged", e);
    }
  }

  /**
   * A header of snr_db and either the rates in Mb/s, or mcs0 to mcs9, or both. Then one row for
   * each SNR, rising.
   */
  public static PdrTable parse(String file, String text) throws ConfigException {
    return new PdrTable(PdrTableParser.parse(file, text), 0, 0);
  }

  /**
   * A card that is off from this table. Each legacy rate, each MCS, each width above 20 MHz and
   * each number of streams above one gets a margin of its own, drawn evenly from both sides of
   * zero.
   */
  public PdrTable onCard(long seed, double withinDb) {
    return new PdrTable(curves, seed, withinDb);
  }

  /** Whether the table has the columns that a scenario's cards need. */
  public boolean covers(Scenario scenario) {
    return curves.containsKey(scenario.radio() == null ? "1" : PdrTableParser.mcsColumn(0));
  }

  /**
   * Interpolates between rows, and holds the first and last. The SNR is that of one stream over the
   * noise of the rate's own width.
   */
  public double delivery(Rate rate, double snrDb) {
    return curve(rate).delivery(snrDb);
  }

  Curve curve(Rate rate) {
    String column = rate.isLegacy() ? rate.toString() : PdrTableParser.mcsColumn(rate.mcs());
    if (!curves.containsKey(column) && SAME_MCS.containsKey(column)) {
      column = PdrTableParser.mcsColumn(SAME_MCS.get(column));
    }
    return requireNonNull(curves.get(column), "the table has no column for this rate")
        .shifted(
            marginDb(column)
                + (rate.widthMhz() > 20 ? marginDb(rate.widthMhz() + " MHz") : 0)
                + (rate.streams() > 1 ? marginDb(rate.streams() + " streams") : 0));
  }

  private double marginDb(String of) {
    if (maxMarginDb == 0) {
      return 0;
    }
    long seed =
        Hashing.murmur3_128().newHasher().putLong(cardSeed).putString(of, UTF_8).hash().asLong();
    return new SplittableRandom(seed).nextDouble(-maxMarginDb, maxMarginDb);
  }
}
