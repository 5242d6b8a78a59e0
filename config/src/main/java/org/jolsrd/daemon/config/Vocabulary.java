package org.jolsrd.daemon.config;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keywords that may stand in one kind of place. */
final class Vocabulary {
  private final List<Keyword<?>> keywords = new ArrayList<>();

  /** Declares a keyword; further names for it follow after blanks. */
  <T> Keyword<T> add(String names, Type<T> type, @Nullable T fallback) {
    return register(new Keyword<>(names, type, fallback, null));
  }

  /** Declares a keyword that is checked as olsrd checks it, but changes nothing. */
  <T> Keyword<T> inert(String names, Type<T> type, @Nullable T fallback, String why) {
    return register(new Keyword<>(names, type, fallback, why));
  }

  private <T> Keyword<T> register(Keyword<T> keyword) {
    keywords.add(keyword);
    return keyword;
  }

  List<Keyword<?>> keywords() {
    return ImmutableList.copyOf(keywords);
  }

  @Nullable Keyword<?> find(Token token) {
    return keywords.stream()
        .filter(keyword -> keyword.names.stream().anyMatch(token::is))
        .findAny()
        .orElse(null);
  }

  Stream<String> names() {
    return keywords.stream().flatMap(keyword -> keyword.names.stream());
  }
}
