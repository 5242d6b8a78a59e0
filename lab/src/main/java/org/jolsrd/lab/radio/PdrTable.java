package org.jolsrd.lab.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;

/** The true delivery ratio of a 1500-byte frame, by SNR and rate. */
public final class PdrTable {
  private static final int STEPS_PER_DB = 20;

  private final double firstDb;

  /** By rate, then in even steps, so that a frame costs one lookup. */
  private final double[][] steps;

  private PdrTable(double[] snrsDb, double[][] deliveries) {
    firstDb = snrsDb[0];
    steps =
        Stream.of(deliveries)
            .map(
                column ->
                    IntStream.rangeClosed(
                            0,
                            (int) Math.ceil((snrsDb[snrsDb.length - 1] - snrsDb[0]) * STEPS_PER_DB))
                        .mapToDouble(
                            step ->
                                interpolate(
                                    snrsDb, column, snrsDb[0] + (double) step / STEPS_PER_DB))
                        .toArray())
            .toArray(double[][]::new);
  }

  /** The table for white noise that ships with the lab. */
  public static PdrTable awgn() {
    try (InputStream in =
        requireNonNull(PdrTable.class.getResourceAsStream("awgn-pdr-1500B.tsv"))) {
      return parse("awgn-pdr-1500B.tsv", new String(in.readAllBytes(), UTF_8));
    } catch (IOException | ConfigException e) {
      throw new IllegalStateException("the lab's jar is damaged", e);
    }
  }

  /** A header of snr_db and the rates in Mb/s, then one row for each SNR, rising. */
  public static PdrTable parse(String file, String text) throws ConfigException {
    List<String> lines = text.replace("\uFEFF", "").lines().toList();
    List<Rate> columns = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String place = file + ":" + (i + 1);
      String line = lines.get(i).replace("\"", "").strip();
      // Commas part the cells only where nothing else does; otherwise they are decimal commas.
      List<String> cells =
          Stream.of(
                  line.contains("\t") || line.contains(";")
                      ? line.replace(',', '.').split("[\t;]", -1)
                      : line.split("[, ]+", -1))
              .map(String::strip)
              .filter(cell -> !cell.isEmpty())
              .toList();
      if (cells.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (columns.isEmpty()) {
        columns.addAll(header(place, cells));
      } else {
        rows.add(row(place, cells, columns.size(), rows));
      }
    }
    if (rows.size() < 2) {
      throw new ConfigException(file, "a table needs a header and at least two rows");
    }
    double[][] deliveries =
        RateTable.RATES.stream()
            .map(rate -> rows.stream().mapToDouble(row -> row[1 + columns.indexOf(rate)]).toArray())
            .toArray(double[][]::new);
    return new PdrTable(rows.stream().mapToDouble(row -> row[0]).toArray(), deliveries);
  }

  private static List<Rate> header(String place, List<String> cells) throws ConfigException {
    if (!cells.get(0).equalsIgnoreCase("snr_db")) {
      throw new ConfigException(place, "expected the header: snr_db, then the rates in Mb/s");
    }
    List<Rate> rates = new ArrayList<>();
    for (String cell : cells.subList(1, cells.size())) {
      rates.add(Rate.ofMbps(number(place, cell, 0.001, 100_000)));
    }
    for (Rate rate : RateTable.RATES) {
      if (Collections.frequency(rates, rate) != 1) {
        throw new ConfigException(
            place, "the header needs exactly one column for " + rate + " Mb/s");
      }
    }
    return rates;
  }

  private static double[] row(String place, List<String> cells, int rates, List<double[]> earlier)
      throws ConfigException {
    if (cells.size() != rates + 1) {
      throw new ConfigException(
          place, "expected " + (rates + 1) + " values, found " + cells.size());
    }
    double[] row = new double[cells.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] = i == 0 ? number(place, cells.get(i), -200, 200) : number(place, cells.get(i), 0, 1);
    }
    if (!earlier.isEmpty() && row[0] <= earlier.get(earlier.size() - 1)[0]) {
      throw new ConfigException(place, "the SNR must rise from row to row");
    }
    return row;
  }

  private static double number(String place, String cell, double min, double max)
      throws ConfigException {
    String text = cell.replace('\u2212', '-');
    double value =
        text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?")
            ? Double.parseDouble(text)
            : Double.NaN;
    if (!(value >= min && value <= max)) {
      throw new ConfigException(
          place, "'" + Text.printable(cell) + "' is not a number from " + min + " to " + max);
    }
    return value;
  }

  /** Interpolates between rows, and holds the first and last. */
  public double delivery(Rate rate, double snrDb) {
    return delivery(RateTable.indexOf(rate), snrDb);
  }

  double delivery(int rate, double snrDb) {
    return steps[rate][
        Math.max(
            0, Math.min(steps[rate].length - 1, (int) ((snrDb - firstDb) * STEPS_PER_DB + 0.5)))];
  }

  private static double interpolate(double[] snrsDb, double[] column, double snrDb) {
    int found = Arrays.binarySearch(snrsDb, snrDb);
    int above = found >= 0 ? found : -found - 1;
    if (above == 0 || above == snrsDb.length) {
      return column[Math.min(above, column.length - 1)];
    }
    double share = (snrDb - snrsDb[above - 1]) / (snrsDb[above] - snrsDb[above - 1]);
    return column[above - 1] + share * (column[above] - column[above - 1]);
  }
}
