package org.jolsrd.lqe;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * A radio's maps as they are saved, exported and imported; docs/metric.md has the format.
 *
 * @param seed what new neighbours start from in place of the universal map
 * @param maps by station, the least recently used first
 */
public record StoredMaps(@Nullable SnrMap seed, Map<MacAddress, SnrMap> maps) {
  public static final int MAX_MAPS = 256;

  /** More than {@link #MAX_MAPS} full maps take. */
  public static final int MAX_BYTES = 12 << 20;

  private static final String MAGIC = "jolsrd-snr-maps";
  private static final String FIRST_HEADER = MAGIC + " 1";

  /** Version 2 adds margins, and cells of HT, VHT and HE rates. */
  private static final String HEADER = MAGIC + " 2";

  private static final String MARGIN = "margin";
  private static final List<String> TERMS = Margins.names();
  private static final String SEED = "seed";

  /** In version 1 where that holds it all, so that an older jolsrd can still read it. */
  public String write() {
    List<String> lines = new ArrayList<>(List.of(FIRST_HEADER));
    if (seed != null) {
      write(SEED, seed, lines);
    }
    maps.forEach((mac, map) -> write(mac.toString(), map, lines));
    if (lines.stream().anyMatch(StoredMaps::isOfVersion2)) {
      lines.set(0, HEADER);
    }
    return String.join("\n", lines) + "\nend " + checksum(lines) + "\n";
  }

  private static boolean isOfVersion2(String line) {
    return line.startsWith(MARGIN) || Character.isUpperCase(line.charAt(0));
  }

  private static void write(String name, SnrMap map, List<String> lines) {
    Fit fit = map.fit();
    lines.add(
        "map "
            + name
            + " "
            + map.bootstrapSeconds()
            + " "
            + text(fit.shiftDb())
            + " "
            + text(fit.spreadDb())
            + " "
            + text(fit.ceiling()));
    for (int term = 0; term < Margins.TERMS; term++) {
      if (!text(map.margin(term)).equals("0")) {
        lines.add(MARGIN + " " + TERMS.get(term) + " " + text(map.margin(term)));
      }
    }
    for (Rate rate : map.taughtRates()) {
      for (int db = SnrMap.MIN_DB; db <= SnrMap.MAX_DB; db++) {
        if (map.frames(rate, db) > 0) {
          lines.add(
              rate
                  + " "
                  + db
                  + " "
                  + text(map.delivery(rate, db))
                  + " "
                  + (long) Math.ceil(map.frames(rate, db)));
        }
      }
    }
  }

  private static String text(double value) {
    return BigDecimal.valueOf(Math.round(value * 10_000), 4).stripTrailingZeros().toPlainString();
  }

  /** Line ends, blank lines and blanks around a line do not count, since mail may change them. */
  public static StoredMaps read(String text) throws MalformedException {
    List<String> lines =
        text.replace("\uFEFF", "")
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .toList();
    if (lines.isEmpty() || !lines.get(0).startsWith(MAGIC + " ")) {
      throw new MalformedException("not a file of SNR maps");
    }
    if (!lines.get(0).equals(FIRST_HEADER) && !lines.get(0).equals(HEADER)) {
      throw new MalformedException("the maps are in a format that only a later jolsrd reads");
    }
    List<String> body = lines.subList(0, lines.size() - 1);
    if (!lines.get(body.size()).equals("end " + checksum(body))) {
      throw new MalformedException("the maps are cut short or altered: the checksum is wrong");
    }
    try {
      return parse(body.subList(1, body.size()));
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the maps hold a bad line");
    }
  }

  private static StoredMaps parse(List<String> lines) {
    Map<MacAddress, SnrMap> maps = new LinkedHashMap<>();
    SnrMap seed = null;
    SnrMap map = null;
    for (String line : lines) {
      String[] words = line.split(" ", -1);
      if (words.length == 6 && words[0].equals("map") && maps.size() < MAX_MAPS) {
        map = new SnrMap();
        map.setBootstrapSeconds((int) number(words[2], 0, Integer.MAX_VALUE));
        map.setFit(new Fit(shiftDb(words[3]), number(words[4], 0.1, 50), number(words[5], 0, 1)));
        if (words[1].equals(SEED)) {
          seed = map;
        } else {
          maps.put(MacAddress.parse(words[1]), map);
        }
      } else if (words.length == 3 && map != null && words[0].equals(MARGIN)) {
        checkArgument(TERMS.contains(words[1]));
        map.setMargin(TERMS.indexOf(words[1]), shiftDb(words[2]));
      } else if (words.length == 4 && map != null) {
        map.set(
            rate(words[0]),
            number(words[1], SnrMap.MIN_DB, SnrMap.MAX_DB),
            number(words[2], 0, 1),
            number(words[3], 1, Integer.MAX_VALUE));
      } else {
        throw new IllegalArgumentException();
      }
    }
    return new StoredMaps(seed, maps);
  }

  private static Rate rate(String word) {
    Rate rate = isOfVersion2(word) ? Rate.named(word) : Rate.ofMbps(number(word, 1, 54));
    checkArgument(RateTable.covers(rate));
    return rate;
  }

  private static double shiftDb(String word) {
    return number(word, -SnrMap.MAX_SHIFT_DB, SnrMap.MAX_SHIFT_DB);
  }

  private static double number(String word, double min, double max) {
    double value = Double.parseDouble(word);
    checkArgument(value >= min && value <= max);
    return value;
  }

  private static String checksum(List<String> lines) {
    CRC32 crc = new CRC32();
    lines.forEach(line -> crc.update((line + "\n").getBytes(UTF_8)));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
