package org.jolsrd.rate.hook;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A verb, its positional words, and its key=value words. */
record Line(String verb, List<String> arguments, Map<String, String> options) {
  private static final int MAX_ITEMS = 64;

  static Line parse(String text) {
    List<String> arguments = new ArrayList<>();
    Map<String, String> options = new HashMap<>();
    String[] words = text.strip().split(" +", -1);
    for (int i = 1; i < words.length; i++) {
      int equals = words[i].indexOf('=');
      if (equals < 0) {
        arguments.add(words[i]);
      } else {
        options.put(words[i].substring(0, equals), words[i].substring(equals + 1));
      }
    }
    return new Line(words[0], arguments, options);
  }

  String argument() {
    if (arguments.isEmpty()) {
      throw new IllegalArgumentException("an argument is missing");
    }
    return arguments.get(0);
  }

  <T> @Nullable T optional(String key, Function<String, T> parser) {
    String value = options.get(key);
    return value == null ? null : parser.apply(value);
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
    String[] items = value.split(",", -1);
    if (items.length > MAX_ITEMS) {
      throw new IllegalArgumentException(key + "= has over " + MAX_ITEMS + " items");
    }
    return value.isEmpty() ? List.of() : Stream.of(items).map(parser).toList();
  }
}
