package org.jolsrd.daemon.plugin;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.config.PluginConfig.Parameter;
import org.jolsrd.daemon.config.Type;
import org.jolsrd.daemon.util.Text;

/** Hands out a plugin's PlParams, and notes which of them nobody asked for. */
public final class Parameters {
  private final List<Parameter> unread;

  private final Consumer<String> warnings;
  private boolean disabled;

  Parameters(PluginConfig plugin, Consumer<String> warnings) {
    this.warnings = warnings;
    unread = new ArrayList<>(plugin.parameters());
  }

  /** Takes the parameters that pass a test, in the file's order. */
  public List<Parameter> take(Predicate<Parameter> test) {
    List<Parameter> taken = unread.stream().filter(test).toList();
    unread.removeAll(taken);
    return taken;
  }

  /** A bad value is an error; for parameters without which a plugin would do something else. */
  public <T> List<T> all(String key, Type<T> type) throws ConfigException {
    List<T> values = new ArrayList<>();
    for (Parameter parameter : take(each -> each.isNamed(key))) {
      values.add(parameter.as(type));
    }
    return values;
  }

  /** Of several, the first counts, as in olsrd. A bad value gets a warning and is skipped. */
  public <T> Optional<T> find(String key, Type<T> type) throws ConfigException {
    Optional<T> first = Optional.empty();
    for (Parameter parameter : take(each -> each.isNamed(key))) {
      Optional<T> value = read(parameter, type);
      if (first.isEmpty()) {
        first = value;
      } else if (value.isPresent() && !value.equals(first)) {
        warn(parameter, "is ignored: the first one counts, as in olsrd");
      }
    }
    return first;
  }

  /** Empty, with a warning, if the value is bad. */
  public <T> Optional<T> read(Parameter parameter, Type<T> type) {
    try {
      T value = parameter.as(type);
      if (value instanceof Integer number
          && number > 7
          && parameter.value().startsWith("0")
          && CharMatcher.inRange('0', '7').matchesAllOf(parameter.value())) {
        warn(parameter, "is octal, as in olsrd, and means " + number);
      }
      return Optional.of(value);
    } catch (ConfigException e) {
      warnings.accept(e.getMessage() + "; it is skipped");
      return Optional.empty();
    }
  }

  /** As {@link #get}, but a bad value is an error, as in olsrd: the default could do harm. */
  public <T> T strictly(String key, Type<T> type, T fallback) throws ConfigException {
    for (Parameter parameter : unread) {
      if (parameter.isNamed(key)) {
        parameter.as(type);
      }
    }
    return get(key, type, fallback);
  }

  /** A TCP port. olsrd takes 0, and then listens where nobody finds it. */
  public int port(int fallback) throws ConfigException {
    Optional<Parameter> named = unread.stream().filter(each -> each.isNamed("port")).findFirst();
    int port = strictly("port", Type.integer(0, 65535), fallback);
    if (port == 0) {
      warn(named.orElseThrow(), "is 0, so the plugin does not run");
      disabled = true;
    }
    return port;
  }

  boolean isDisabled() {
    return disabled;
  }

  public <T> T get(String key, Type<T> type, T fallback) throws ConfigException {
    return find(key, type).orElse(fallback);
  }

  public void warn(Parameter parameter, String text) {
    warnings.accept(
        parameter.place() + ": PlParam \"" + Text.printable(parameter.key()) + "\" " + text);
  }

  List<Parameter> unread() {
    return unread;
  }
}
