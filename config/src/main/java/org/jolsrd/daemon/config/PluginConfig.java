package org.jolsrd.daemon.config;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jolsrd.daemon.util.Text;

/**
 * A LoadPlugin block.
 *
 * @param file as written, such as /usr/lib/olsrd_txtinfo.so.0.1
 */
public record PluginConfig(String file, String place, List<Parameter> parameters) {
  /** One PlParam. */
  public record Parameter(String key, String value, String place) {
    public <T> T as(Type<T> type) throws ConfigException {
      return type.read(
          "PlParam " + Type.quote(Text.printable(key)),
          new Tokens(List.of(new Token(value, true, place))));
    }

    public boolean isNamed(String name) {
      return key.equalsIgnoreCase(name);
    }

    public ConfigException error(String cause) {
      return new ConfigException(
          place, "PlParam " + Type.quote(Text.printable(key)) + ": " + cause);
    }
  }

  /** Without folder, prefix and version, such as txtinfo. */
  public String name() {
    return nameOf(file);
  }

  /** Equal for two blocks that say the same, wherever they stand. */
  public List<String> identity() {
    return Stream.concat(
            Stream.of(name()), parameters.stream().flatMap(each -> Stream.of(each.key, each.value)))
        .toList();
  }

  static String nameOf(String file) {
    return file.substring(file.lastIndexOf('/') + 1)
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^(lib)?olsrd_", "")
        .replaceFirst("\\.(so|dll)(\\..*)?$", "");
  }
}
