package org.jolsrd.lqe;

import java.util.Collections;
import java.util.List;

/** The rates that SNR maps cover, and the universal map that every new neighbour starts from. */
public final class RateTable {
  /** A rate, and the SNR at which the universal map gives it a delivery ratio of one half. */
  private record Row(Rate rate, double halfwayDb) {
    Row(double mbps, double halfwayDb) {
      this(Rate.ofMbps(mbps), halfwayDb);
    }
  }

  // A guess that learning corrects: the OFDM steps follow 802.11's minimum receiver sensitivities.
  private static final List<Row> ROWS =
      List.of(
          new Row(1, -1),
          new Row(2, 2),
          new Row(5.5, 4),
          new Row(6, 4),
          new Row(9, 5),
          new Row(11, 7),
          new Row(12, 7),
          new Row(18, 9),
          new Row(24, 12),
          new Row(36, 16),
          new Row(48, 20),
          new Row(54, 21));

  /** As the rows, by MCS: for one stream on 20 MHz, with the long guard interval. */
  private static final double[] MCS_HALFWAY_DB = {4, 7, 9, 12, 16, 20, 21, 23, 27, 29, 32, 34};

  /** Streams share the power, and then disturb each other. */
  private static final double[] STREAMS_DB = {0, 4, 7, 9};

  /** The signal is that of a 20 MHz frame, and twice the width lets in twice the noise. */
  private static final double DOUBLING_DB = 3;

  private static final double SHORT_GUARD_DB = 0.5;

  static final int MCS_COUNT = MCS_HALFWAY_DB.length;
  static final int MAX_STREAMS = STREAMS_DB.length;

  /** The legacy rates, slowest first. */
  public static final List<Rate> RATES = ROWS.stream().map(Row::rate).toList();

  private RateTable() {}

  /** The rate's place in {@link #RATES}, or a negative number. */
  public static int indexOf(Rate rate) {
    return Collections.binarySearch(RATES, rate);
  }

  /** Whether a map can hold the rate. */
  public static boolean covers(Rate rate) {
    return rate.isLegacy() ? indexOf(rate) >= 0 : rate.streams() <= MAX_STREAMS;
  }

  static double halfwayDb(Rate rate) {
    return modulationDb(rate)
        + STREAMS_DB[rate.streams() - 1]
        + DOUBLING_DB * doublings(rate)
        + (rate.hasShortGuard() ? SHORT_GUARD_DB : 0);
  }

  static double modulationDb(Rate rate) {
    return rate.isLegacy() ? ROWS.get(indexOf(rate)).halfwayDb : MCS_HALFWAY_DB[rate.mcs()];
  }

  /** How often 20 MHz doubles to make the rate's width. */
  static int doublings(Rate rate) {
    return Integer.numberOfTrailingZeros(rate.widthMhz() / 20);
  }
}
