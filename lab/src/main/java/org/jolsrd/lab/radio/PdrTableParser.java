package org.jolsrd.lab.radio;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.radio.internal.LegacyPhy;
import org.jolsrd.lqe.Rate;

/** Reads a table of delivery ratios, as a program or a spreadsheet saves it. */
final class PdrTableParser {
  private static final String HEADER = "snr_db, then the twelve rates in Mb/s or mcs0 to mcs9";
  private static final List<String> LEGACY_COLUMNS =
      LegacyPhy.INSTANCE.rates().stream().map(Rate::toString).toList();
  private static final List<String> MCS_COLUMNS =
      IntStream.rangeClosed(0, 9).mapToObj(PdrTableParser::mcsColumn).toList();
  private static final String SNR_COLUMN = "snr_db";
  private static final Pattern SNR = Pattern.compile("(?i)snr[\\h_]*(db|\\(db\\))");
  private static final Pattern MCS = Pattern.compile("(?i)mcs[\\h_-]?(\\d{1,3})");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

  private PdrTableParser() {}

  static String mcsColumn(int mcs) {
    return "mcs" + mcs;
  }

  /** The curves by the name of their column. */
  static Map<String, Curve> parse(String file, String text) throws ConfigException {
    List<String> lines = text.replace("\uFEFF", "").lines().toList();
    List<String> columns = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String place = file + ":" + (i + 1);
      String line = lines.get(i).replace("\"", "").strip();
      List<String> cells = cells(line);
      if (cells.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (columns.isEmpty()) {
        columns.addAll(header(place, cells));
      } else {
        rows.add(row(place, cells, columns, rows));
      }
    }
    if (rows.size() < 2) {
      throw new ConfigException(file, "a table needs a header and at least two rows");
    }
    Map<String, Curve> curves = new HashMap<>();
    double[] snrsDb = column(rows, columns.indexOf(SNR_COLUMN));
    for (int i = 0; i < columns.size(); i++) {
      if (!columns.get(i).equals(SNR_COLUMN)) {
        curves.put(columns.get(i), Curve.through(snrsDb, column(rows, i)));
      }
    }
    return curves;
  }

  /** Commas part the cells only where nothing else does; otherwise they are decimal commas. */
  private static List<String> cells(String line) {
    boolean parted = line.contains("\t") || line.contains(";");
    return Splitter.onPattern(parted ? "[\t;]" : "[, ]")
        .trimResults()
        .omitEmptyStrings()
        .splitToList(parted ? line.replace(',', '.') : line);
  }

  private static double[] column(List<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }

  private static List<String> header(String place, List<String> cells) throws ConfigException {
    if (cells.stream().noneMatch(SNR.asMatchPredicate())) {
      throw new ConfigException(
          place, "expected the header: " + HEADER + ". A line above it must start with #");
    }
    List<String> columns = new ArrayList<>();
    for (String cell : cells) {
      columns.add(SNR.matcher(cell).matches() ? SNR_COLUMN : rateName(place, cell));
    }
    requireEach(place, columns, List.of(SNR_COLUMN), "");
    long mcsColumns = columns.stream().filter(MCS_COLUMNS::contains).count();
    if (mcsColumns > 0) {
      requireEach(place, columns, MCS_COLUMNS, "");
    }
    if (mcsColumns == 0 || columns.size() > 1 + mcsColumns) {
      requireEach(place, columns, LEGACY_COLUMNS, " Mb/s");
    }
    return columns;
  }

  private static String rateName(String place, String cell) throws ConfigException {
    Matcher mcs = MCS.matcher(cell);
    if (mcs.matches()) {
      String name = mcsColumn(Integer.parseInt(mcs.group(1)));
      // In HT's numbering, which goes on past 9, MCS 8 is the slowest rate of two streams.
      if (!MCS_COLUMNS.contains(name)) {
        throw new ConfigException(
            place, "there is no column " + name + "; give mcs0 to mcs9, each for one stream");
      }
      return name;
    }
    if (!NUMBER.matcher(cell).matches()) {
      throw new ConfigException(
          place, "'" + Text.printable(cell) + "' names no rate; the header is " + HEADER);
    }
    return Rate.ofMbps(number(place, cell, 0.001, 100_000)).toString();
  }

  private static void requireEach(
      String place, List<String> columns, List<String> needed, String unit) throws ConfigException {
    for (String name : needed) {
      if (Collections.frequency(columns, name) != 1) {
        throw new ConfigException(place, "the header needs exactly one column for " + name + unit);
      }
    }
  }

  private static double[] row(
      String place, List<String> cells, List<String> columns, List<double[]> earlier)
      throws ConfigException {
    if (cells.size() != columns.size()) {
      throw new ConfigException(
          place, "expected " + columns.size() + " values, found " + cells.size());
    }
    int snr = columns.indexOf(SNR_COLUMN);
    double[] row = new double[cells.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] =
          i == snr ? number(place, cells.get(i), -200, 200) : number(place, cells.get(i), 0, 1);
    }
    if (!earlier.isEmpty() && row[snr] <= earlier.get(earlier.size() - 1)[snr]) {
      throw new ConfigException(place, "the SNR must rise from row to row");
    }
    return row;
  }

  private static double number(String place, String cell, double min, double max)
      throws ConfigException {
    String text = cell.replace('\u2212', '-');
    double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    if (!(value >= min && value <= max)) {
      throw new ConfigException(
          place, "'" + Text.printable(cell) + "' is not a number from " + min + " to " + max);
    }
    return value;
  }
}
