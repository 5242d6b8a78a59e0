package org.jolsrd.rate.hook;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A verb, its positional words, and its key=value words. */
record Line(String verb, List<String> arguments, Map<String, String> options) {
  private static final int MAX_ITEMS = 64;
  private static final Splitter WORDS = Splitter.on(' ').omitEmptyStrings();
  private static final Splitter ITEMS = Splitter.on(',');

  static Line parse(String text) {
    List<String> arguments = new ArrayList<>();
    Map<String, String> options = new HashMap<>();
    List<String> words = WORDS.splitToList(text.strip());
    for (String word : Iterables.skip(words, 1)) {
      int equals = word.indexOf('=');
      if (equals < 0) {
        arguments.add(word);
      } else {
        options.put(word.substring(0, equals), word.substring(equals + 1));
      }
    }
    return new Line(words.isEmpty() ? "" : words.get(0), arguments, options);
  }

  String argument() {
    checkArgument(!arguments.isEmpty(), "an argument is missing");
    return arguments.get(0);
  }

  <T> @Nullable T optional(String key, Function<String, T> parser) {
    String value = options.get(key);
    return value == null ? null : parser.apply(value);
  }

  <T> T orElse(String key, Function<String, T> parser, T usual) {
    T value = optional(key, parser);
    return value == null ? usual : value;
  }

  <T> T required(String key, Function<String, T> parser) {
    T value = optional(key, parser);
    if (value == null) {
      throw new IllegalArgumentException(key + "= is missing");
    }
    return value;
  }

  <T> List<T> list(String key, Function<String, T> parser) {
    String value = options.getOrDefault(key, "");
    List<String> items = value.isEmpty() ? List.of() : ITEMS.splitToList(value);
    checkArgument(items.size() <= MAX_ITEMS, "%s= has over %s items", key, MAX_ITEMS);
    return items.stream().map(parser).toList();
  }
}
