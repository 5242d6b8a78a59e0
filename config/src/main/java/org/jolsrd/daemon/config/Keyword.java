package org.jolsrd.daemon.config;

import com.google.common.base.Splitter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A setting of olsrd.conf. Two keywords are the same only if they are one object. */
public final class Keyword<T> {
  final List<String> names;
  final Type<T> type;
  final @Nullable T fallback;

  /** Why setting it changes nothing in jolsrd, if that is so. */
  final @Nullable String noEffect;

  Keyword(String names, Type<T> type, @Nullable T fallback, @Nullable String noEffect) {
    this.names = Splitter.on(' ').splitToList(names);
    this.type = type;
    this.fallback = fallback;
    this.noEffect = noEffect;
  }

  /**
   * Holds what the parser gathers from other statements, and is itself neither read nor printed.
   */
  static <T> Keyword<T> derived(String name, T fallback) {
    return new Keyword<>(
        name, new Type<>(name, (word, rest) -> null, String::valueOf), fallback, null);
  }

  public String name() {
    return names.get(0);
  }
}
