package org.jolsrd.it.radio;

import java.util.List;

/** The data-sized frames that the medium carried in some period. */
record Air(List<Row> rows) {
  static final int EVERYONE = -1;

  /** Frames whose first attempt was at one rate. */
  record Row(
      int from, int to, double mbps, long frames, long deliveredBytes, double airtimeMicros) {}

  static Air parse(String tally) {
    return new Air(
        tally
            .lines()
            .map(line -> line.split(" ", -1))
            .filter(words -> words.length == 6)
            .map(
                words ->
                    new Row(
                        Integer.parseInt(words[0]),
                        Integer.parseInt(words[1]),
                        Double.parseDouble(words[2]),
                        Long.parseLong(words[3]),
                        Long.parseLong(words[4]),
                        Double.parseDouble(words[5])))
            .toList());
  }

  Air between(int from, int to) {
    return new Air(rows.stream().filter(row -> row.from == from && row.to == to).toList());
  }

  long frames() {
    return rows.stream().mapToLong(Row::frames).sum();
  }

  double shareAt(Double... mbps) {
    return (double)
            rows.stream()
                .filter(row -> List.of(mbps).contains(row.mbps))
                .mapToLong(Row::frames)
                .sum()
        / Math.max(1, frames());
  }

  double deliveredShare() {
    return rows.stream().mapToLong(Row::deliveredBytes).sum() / 1532.0 / Math.max(1, frames());
  }

  double megabitsPerAirSecond() {
    return 8
        * rows.stream().mapToLong(Row::deliveredBytes).sum()
        / rows.stream().mapToDouble(Row::airtimeMicros).sum();
  }
}
