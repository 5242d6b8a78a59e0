package org.jolsrd.rate.hook;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jspecify.annotations.Nullable;

/** Reads and writes the values of keys. No message quotes its input, because it goes to a log. */
final class Values {
  private static final long MAX_COUNT = 1L << 53;

  private Values() {}

  static int number(String text, int min, int max) {
    return (int) longNumber(text, min, max);
  }

  static long count(String text) {
    return longNumber(text, 0, MAX_COUNT);
  }

  private static long longNumber(String text, long min, long max) {
    Long value = Longs.tryParse(text.startsWith("+") ? text.substring(1) : text);
    if (value == null) {
      throw new IllegalArgumentException("not a whole number");
    }
    checkArgument(value >= min && value <= max, "a number outside %s to %s", min, max);
    return value;
  }

  static Counts counts(String text) {
    int colon = Math.max(0, text.indexOf(':'));
    return new Counts(count(text.substring(0, colon)), count(text.substring(colon + 1)));
  }

  static Rate legacyRate(String text) {
    return new Rate(number(text, 1, 100_000_000));
  }

  static Rate anyRate(String text) {
    return text.startsWith("H") || text.startsWith("V") ? Rate.named(text) : legacyRate(text);
  }

  /** Empty for a name that this version does not know, since a later hook may have more kinds. */
  static Optional<Rate> namedRate(String text) {
    try {
      return Optional.of(Rate.named(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Empty for a word that this version does not know. */
  static <E extends Enum<E>> Optional<E> word(E[] known, String text) {
    return Stream.of(known).filter(each -> Ascii.equalsIgnoreCase(each.name(), text)).findAny();
  }

  static String text(Enum<?> word) {
    return Ascii.toLowerCase(word.name());
  }

  static String text(Rate rate) {
    return rate.isLegacy() ? String.valueOf(rate.kbps()) : rate.toString();
  }

  static String text(Counts counts) {
    return counts.attempts() + ":" + counts.acks();
  }

  static String text(boolean yes) {
    return yes ? "yes" : "no";
  }

  static String rates(Collection<Rate> rates) {
    return rates.stream().map(Values::text).collect(joining(","));
  }

  /** Nothing for a null value. */
  static <T> String option(String key, @Nullable T value, Function<T, String> writer) {
    return value == null ? "" : " " + key + "=" + writer.apply(value);
  }

  /** Nothing for the value that a reader assumes. */
  static String unless(Object usual, String key, Object value) {
    return value.equals(usual) ? "" : " " + key + "=" + value;
  }
}
