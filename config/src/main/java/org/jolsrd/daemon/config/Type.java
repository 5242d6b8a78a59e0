package org.jolsrd.daemon.config;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A kind of value: how it is read and written. */
public final class Type<T> {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,12}(\\.\\d{0,20})?|\\.\\d{1,12})");

  private static final Pattern NOISY_NUMBER =
      Pattern.compile("\\(?(?<sign>-?)(?<digits>\\d+(\\.\\d+)?)(?!x)[\\p{L}%)]*");

  /** Turns the first word, and perhaps some after it, into a value; null if it is none. */
  @FunctionalInterface
  interface Parser<T> {
    @Nullable T parse(String word, Tokens rest) throws ConfigException;
  }

  static final Type<Boolean> BOOLEAN =
      new Type<>(
          "yes or no",
          (word, rest) ->
              switch (word.toLowerCase(Locale.ROOT)) {
                case "yes", "true", "on" -> true;
                case "no", "false", "off" -> false;
                default -> null;
              },
          value -> value ? "yes" : "no");

  /** As {@link #BOOLEAN}, or 1 and 0. */
  public static final Type<Boolean> SWITCH =
      new Type<>(
          "yes or no",
          (word, rest) ->
              word.matches("[01]")
                  ? Boolean.valueOf(word.equals("1"))
                  : BOOLEAN.parser.parse(word, rest),
          BOOLEAN::print);

  public static final Type<String> STRING =
      new Type<>("a quoted string", (word, rest) -> word, Type::quote);

  public static final Type<String> FILE =
      new Type<>(
          "a file name",
          (word, rest) -> word.isEmpty() ? null : Path.of(word).toString(),
          Type::quote);

  public static final Type<Address> ADDRESS =
      new Type<>("an IP address", (word, rest) -> Address.parse(word), Address::toString);

  static final Type<Integer> DBM =
      new Type<>(
          "a level in dBm from -120 to -40",
          (word, rest) -> {
            Integer below = word.startsWith("-") ? whole(word.substring(1)) : null;
            return below != null && below >= 40 && below <= 120 ? -below : null;
          },
          String::valueOf);

  /** As net/length, net mask or net length. */
  public static final Type<Prefix> NETWORK =
      new Type<>("a network", (word, rest) -> network(word, rest, false), Prefix::toString);

  /** As {@link #NETWORK}, but host bits are dropped. */
  public static final Type<Prefix> ANY_NETWORK =
      new Type<>(
          "an address or a network", (word, rest) -> network(word, rest, true), Prefix::toString);

  private final String expected;
  private final Parser<T> parser;
  private final Function<T, String> printer;

  /** Joins the values of a keyword that stands twice in one block. */
  final BinaryOperator<T> merger;

  Type(String expected, Parser<T> parser, Function<T, String> printer) {
    this(expected, parser, printer, (earlier, later) -> later);
  }

  private Type(
      String expected, Parser<T> parser, Function<T, String> printer, BinaryOperator<T> merger) {
    this.merger = merger;
    this.expected = expected;
    this.parser = parser;
    this.printer = printer;
  }

  public static Type<Integer> integer(int min, int max) {
    return integer(
        "a whole number from " + min + " to " + max, value -> value >= min && value <= max);
  }

  static Type<Integer> integer(String expected, Predicate<Integer> valid) {
    return new Type<>(
        expected,
        (word, rest) -> {
          Integer value = whole(word);
          return value != null && valid.test(value) ? value : null;
        },
        String::valueOf);
  }

  public static Type<Double> number(double min, double max) {
    return new Type<>(
        "a number from " + plain(min) + " to " + plain(max),
        (word, rest) -> {
          double value = NUMBER.matcher(word).matches() ? Double.parseDouble(word) : Double.NaN;
          return value >= min && value <= max ? value : null;
        },
        Type::plain);
  }

  public static Type<String> matching(String expected, String regex) {
    return new Type<>(expected, (word, rest) -> word.matches(regex) ? word : null, Type::quote);
  }

  /** One of an enum's constants, by its name in any letter case. */
  public static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
    Function<E, String> printer = choice -> quote(Text.lower(choice));
    List<E> all = List.of(choices.getEnumConstants());
    return new Type<>(
        "one of " + all.stream().map(printer).collect(joining(", ")),
        (word, rest) ->
            all.stream()
                .filter(choice -> choice.name().equalsIgnoreCase(word))
                .findAny()
                .orElse(null),
        printer);
  }

  /** This type, for a keyword whose statements add up. */
  Type<T> repeated(BinaryOperator<T> join) {
    return new Type<>(expected, parser, printer, join);
  }

  /** This type, or a word that stands for one value. */
  Type<T> or(String special, T meaning) {
    return new Type<>(
        expected + ", or " + special,
        (word, rest) -> word.equalsIgnoreCase(special) ? meaning : parser.parse(word, rest),
        value -> value.equals(meaning) ? special : printer.apply(value));
  }

  /** This type, with a value that stands in for one of olsrd's that jolsrd lacks. */
  Type<T> orInPlaceOf(String missing, T substitute) {
    return new Type<>(
        expected,
        (word, rest) -> {
          if (!word.equalsIgnoreCase(missing)) {
            return parser.parse(word, rest);
          }
          rest.warn(
              rest.last(),
              quote(missing) + " is not offered; " + print(substitute) + " runs in its place");
          return substitute;
        },
        printer);
  }

  T read(String keyword, Tokens tokens) throws ConfigException {
    Token owner = tokens.last();
    Token first = tokens.value(expected);
    try {
      T value =
          parser.parse(
              first.quoted() && this != STRING ? first.text().strip() : first.text(), tokens);
      value = value == null && !first.quoted() ? amidNoise(keyword, first, tokens) : value;
      if (value != null) {
        warnOfSurprises(keyword, first, value, tokens);
      }
      if (value == null) {
        throw owner.error(keyword + " must be " + expected + ", not " + first);
      }
      return value;
    } catch (IllegalArgumentException e) {
      throw first.error(keyword + ": " + Text.printable(String.valueOf(e.getMessage())));
    }
  }

  /** olsrd's lexer drops what surrounds a number, such as a unit or a sign. */
  private @Nullable T amidNoise(String keyword, Token word, Tokens tokens) throws ConfigException {
    Matcher number = NOISY_NUMBER.matcher(word.text());
    if (!number.matches()) {
      return null;
    }
    T value = parser.parse(number.group("sign") + number.group("digits"), tokens);
    value = value == null ? parser.parse(number.group("digits"), tokens) : value;
    // olsrd refuses a time without a dot, so no file in use has 500ms for 500 s.
    if (!(value instanceof Number)
        || (value instanceof Double && !word.text().matches(".*\\d\\.\\d.*|\\d+s"))) {
      return null;
    }
    tokens.warn(word, keyword + " " + word + " is read as " + print(value));
    return value;
  }

  private void warnOfSurprises(String keyword, Token word, T value, Tokens tokens) {
    if (value instanceof Integer number && number > 7 && word.text().matches("0\\d+")) {
      tokens.warn(word, keyword + " " + word + " is octal, as in olsrd, and means " + number);
    } else if (this == FILE && word.text().matches("[~$].*")) {
      tokens.warn(word, keyword + " " + word + " is taken as it stands; no shell expands it");
    }
  }

  String print(T value) {
    return printer.apply(value);
  }

  /** As C reads it: 0x is hexadecimal and a leading 0 octal. */
  private static @Nullable Integer whole(String word) {
    String digits = word.replaceFirst("\\.0*$", "");
    if (!digits.matches("\\+?(0[xX]\\p{XDigit}{1,8}|0[0-7]{0,10}|[1-9]\\d{0,9})")) {
      return null;
    }
    long value = Long.decode(digits);
    return value <= Integer.MAX_VALUE ? (int) value : null;
  }

  private static Prefix network(String word, Tokens rest, boolean lenient) throws ConfigException {
    StringBuilder text = new StringBuilder(word);
    // olsrd allows blanks on either side of the slash, and a blank in its place.
    while (!text.toString().matches(".+[/ ].*[^/ ]") && !rest.last().quoted()) {
      text.append(' ').append(rest.value("a netmask or prefix length").text());
    }
    String[] parts = text.toString().split("[/\\s]+", 2);
    Address address = Address.parse(parts[0]);
    int length = parts.length == 1 ? address.family().bits() : prefixLength(address, parts[1]);
    return new Prefix(lenient ? address.truncate(length) : address, length);
  }

  private static int prefixLength(Address address, String text) {
    if (!text.contains(".") && !text.contains(":")) {
      return Prefix.parse(Address.unspecified(address.family()) + "/" + text).length();
    }
    Address mask = Address.parse(text);
    int length = mask.commonBits(Address.mask(mask.family(), 128));
    if (!mask.equals(Address.mask(address.family(), length))) {
      throw new IllegalArgumentException(mask + " is not a netmask for " + address);
    }
    return length;
  }

  static String quote(String text) {
    return text.contains("\"") ? "'" + text + "'" : '"' + text + '"';
  }

  private static String plain(double value) {
    String text = BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    return text.contains(".") ? text : text + ".0";
  }
}
