package org.jolsrd.lab.scenario;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lab.scenario.Track.Point;

/** The words of one line of a scenario, taken from left to right. */
final class Statement {
  final String place;
  final String keyword;

  private final Deque<String> words = new ArrayDeque<>();
  private final Map<String, String> options = new LinkedHashMap<>();
  private final List<String> knownOptions = new ArrayList<>();

  Statement(String place, String line) {
    this.place = place;
    for (String word : line.replaceAll("\\h*=\\h*", "=").split("\\h+", -1)) {
      int equals = word.indexOf('=');
      if (equals > 0) {
        options.put(word.substring(0, equals).toLowerCase(Locale.ROOT), word.substring(equals + 1));
      } else if (!word.isEmpty()) {
        words.add(word);
      }
    }
    keyword = words.isEmpty() ? line : words.remove().toLowerCase(Locale.ROOT);
  }

  boolean hasMore() {
    return !words.isEmpty();
  }

  String word(String what) throws ConfigException {
    if (words.isEmpty()) {
      throw error(keyword + " needs " + what);
    }
    return words.remove();
  }

  double number(String what, double min, double max) throws ConfigException {
    return parse(word(what), what, min, max);
  }

  Point point() throws ConfigException {
    return new Point(number("an x in metres", -1e5, 1e5), number("a y in metres", -1e5, 1e5));
  }

  double option(String key, double fallback, double min, double max) throws ConfigException {
    knownOptions.add(key);
    String value = options.remove(key);
    return value == null ? fallback : parse(value, "a value for " + key, min, max);
  }

  private double parse(String word, String what, double min, double max) throws ConfigException {
    String text = word.replace('\u2212', '-');
    double value =
        text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)") ? Double.parseDouble(text) : Double.NaN;
    if (!(value >= min && value <= max)) {
      throw error(
          keyword
              + " needs "
              + what
              + " from "
              + plain(min)
              + " to "
              + plain(max)
              + ", not '"
              + word
              + "'");
    }
    return value;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  void finish() throws ConfigException {
    if (!words.isEmpty()) {
      throw error("'" + words.element() + "' is one word too many for " + keyword);
    }
    if (!options.isEmpty()) {
      throw error(
          keyword
              + " has no option "
              + options.keySet().iterator().next()
              + (knownOptions.isEmpty() ? "" : "; it has " + String.join(", ", knownOptions)));
    }
  }

  ConfigException error(String cause) {
    return new ConfigException(place, Text.printable(cause));
  }
}
