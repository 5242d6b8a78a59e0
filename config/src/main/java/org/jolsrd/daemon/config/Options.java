package org.jolsrd.daemon.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values given to keywords in one scope, over those of an outer scope or the defaults. */
public final class Options {
  private record Setting(Object value, String place) {}

  private final Map<Keyword<?>, Setting> settings = new HashMap<>();
  private final @Nullable Options outer;

  Options(@Nullable Options outer) {
    this.outer = outer;
  }

  /** The value of a keyword that has a default. */
  public <T> T get(Keyword<T> keyword) {
    return find(keyword).orElseThrow();
  }

  @SuppressWarnings("unchecked") // What is stored has the keyword's own type.
  public <T> Optional<T> find(Keyword<T> keyword) {
    Setting setting = setting(keyword);
    return Optional.ofNullable(setting != null ? (T) setting.value : keyword.fallback);
  }

  public boolean isSet(Keyword<?> keyword) {
    return setting(keyword) != null;
  }

  /** An error at the first of these keywords that was set. */
  public ConfigException error(String cause, Keyword<?>... keywords) {
    return new ConfigException(place(keywords), cause);
  }

  String place(Keyword<?>... keywords) {
    return Stream.of(keywords)
        .map(this::setting)
        .filter(Objects::nonNull)
        .map(Setting::place)
        .findFirst()
        .orElse("configuration");
  }

  <T> void read(Keyword<T> keyword, Tokens tokens) throws ConfigException {
    String place = tokens.last().place();
    T value = keyword.type.read(keyword.name(), tokens);
    set(
        keyword,
        settings.containsKey(keyword) ? keyword.type.merger.apply(get(keyword), value) : value,
        place);
  }

  <T> void set(Keyword<T> keyword, T value, String place) {
    settings.put(keyword, new Setting(Objects.requireNonNull(value), place));
  }

  /** What this scope itself gives a keyword, or else its default. */
  <T> T own(Keyword<T> keyword) {
    return settings.containsKey(keyword) ? get(keyword) : Objects.requireNonNull(keyword.fallback);
  }

  /** {@link #own} of each scope, the outermost first. */
  <T> Stream<T> inEveryScope(Keyword<T> keyword) {
    return Stream.concat(
        outer == null ? Stream.empty() : outer.inEveryScope(keyword), Stream.of(own(keyword)));
  }

  /** These options, but for one value. */
  <T> Options with(Keyword<T> keyword, T value) {
    Options changed = new Options(this);
    changed.set(keyword, value, place(keyword));
    return changed;
  }

  void unset(Keyword<?> keyword) {
    settings.remove(keyword);
  }

  <T> Optional<String> line(Keyword<T> keyword) {
    return find(keyword).map(value -> keyword.name() + " " + keyword.type.print(value));
  }

  private @Nullable Setting setting(Keyword<?> keyword) {
    Setting setting = settings.get(keyword);
    return setting != null || outer == null ? setting : outer.setting(keyword);
  }
}
