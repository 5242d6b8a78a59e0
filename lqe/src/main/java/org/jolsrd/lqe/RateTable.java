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

  /** Slowest first. */
  public static final List<Rate> RATES = ROWS.stream().map(Row::rate).toList();

  private RateTable() {}

  /** The rate's place in {@link #RATES}, or a negative number. */
  public static int indexOf(Rate rate) {
    return Collections.binarySearch(RATES, rate);
  }

  static double halfwayDb(Rate rate) {
    return ROWS.get(indexOf(rate)).halfwayDb;
  }
}
