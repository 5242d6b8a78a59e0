package org.jolsrd.it.radio;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * The data-sized frames that the medium carried in some period.
 *
 * @param blockAcks the medium's lines for the sessions that were up at its end
 */
record Air(List<Row> rows, List<String> blockAcks) {
  static final int EVERYONE = -1;

  /** 1500 bytes, with the headers of QoS data and LLC. */
  private static final double FRAME_BYTES = 1534;

  /**
   * Frames whose first attempt was at one rate.
   *
   * @param rate as the hook protocol writes it
   * @param aggregatedMicros the airtime, had each attempt been part of a full aggregate
   */
  record Row(
      int from,
      int to,
      String rate,
      double mbps,
      long frames,
      long deliveredBytes,
      double airtimeMicros,
      double aggregatedMicros) {}

  static Air parse(String tally) {
    return new Air(
        tally
            .lines()
            .filter(line -> line.matches("\\d -?\\d( \\S+){6}"))
            .map(line -> line.split(" ", -1))
            .map(
                words ->
                    new Row(
                        Integer.parseInt(words[0]),
                        Integer.parseInt(words[1]),
                        words[2],
                        Double.parseDouble(words[3]),
                        Long.parseLong(words[4]),
                        Long.parseLong(words[5]),
                        Double.parseDouble(words[6]),
                        Double.parseDouble(words[7])))
            .toList(),
        tally.lines().filter(line -> line.startsWith("blockack ")).toList());
  }

  Air between(int from, int to) {
    return new Air(
        rows.stream().filter(row -> row.from == from && row.to == to).toList(),
        blockAcks.stream().filter(("blockack " + from + " " + to)::equals).toList());
  }

  boolean hasBlockAck() {
    return !blockAcks.isEmpty();
  }

  long frames() {
    return rows.stream().mapToLong(Row::frames).sum();
  }

  double share(Predicate<Row> test) {
    return (double) rows.stream().filter(test).mapToLong(Row::frames).sum() / Math.max(1, frames());
  }

  double shareAt(Double... mbps) {
    return share(row -> List.of(mbps).contains(row.mbps));
  }

  double deliveredShare() {
    return deliveredBytes() / FRAME_BYTES / Math.max(1, frames());
  }

  double megabitsPerSecondOf(ToDoubleFunction<Row> micros) {
    return 8 * deliveredBytes() / rows.stream().mapToDouble(micros).sum();
  }

  private long deliveredBytes() {
    return rows.stream().mapToLong(Row::deliveredBytes).sum();
  }
}
