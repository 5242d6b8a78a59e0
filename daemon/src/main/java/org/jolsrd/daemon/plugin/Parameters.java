package org.jolsrd.daemon.plugin;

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

  public <T> List<T> all(String key, Type<T> type) throws ConfigException {
    List<T> values = new ArrayList<>();
    for (Parameter parameter : take(each -> each.isNamed(key))) {
      values.add(parameter.as(type));
    }
    return values;
  }

  /** Of several, the first counts, as in olsrd. */
  public <T> Optional<T> find(String key, Type<T> type) throws ConfigException {
    return all(key, type).stream().findFirst();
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
