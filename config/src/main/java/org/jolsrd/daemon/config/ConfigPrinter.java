package org.jolsrd.daemon.config;

import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Prefix;

/** Writes a configuration as a file that reads back to the same values, all of them explicit. */
final class ConfigPrinter {
  private ConfigPrinter() {}

  static String print(Config config) {
    StringBuilder out = new StringBuilder();
    lines(Global.ALL, config.options()).forEach(line -> out.append(line).append('\n'));
    block(
        out,
        "Hna" + config.get(Global.IP_VERSION),
        config.networks().stream().map(Prefix::toString));
    rules(out, Policy.FROM_KERNEL, config);
    rules(out, Policy.FILTER, config);
    for (PluginConfig plugin : config.plugins()) {
      block(
          out,
          "LoadPlugin " + Type.quote(plugin.file()),
          plugin.parameters().stream()
              .map(each -> "PlParam " + Type.quote(each.key()) + " " + Type.quote(each.value())));
    }
    for (InterfaceConfig each :
        config.interfaces().isEmpty() ? List.of(config.interfaceDefaults()) : config.interfaces()) {
      Stream<String> multipliers =
          Stream.concat(
              Stream.of("default " + decimal(each.defaultMultiplier())),
              each.multipliers().entrySet().stream()
                  .map(entry -> entry.getKey() + " " + decimal(entry.getValue())));
      block(
          out,
          each.name().isEmpty() ? "InterfaceDefaults" : "Interface " + Type.quote(each.name()),
          Stream.concat(
              Stream.concat(
                  lines(PerInterface.ALL, each.options()),
                  PerInterface.CABLE.neighborLines(each.options())),
              multipliers.map("LinkQualityMult "::concat)));
    }
    return out.toString();
  }

  private static <T> void rules(StringBuilder out, Keyword<List<T>> keyword, Config config) {
    if (config.options().isSet(keyword)) {
      block(out, keyword.name(), config.get(keyword).stream().map(String::valueOf));
    }
  }

  private static String decimal(double value) {
    return ConfigParser.MULTIPLIER.print(value);
  }

  private static Stream<String> lines(Vocabulary vocabulary, Options options) {
    return vocabulary.keywords().stream()
        .filter(keyword -> keyword.noEffect == null)
        .flatMap(keyword -> options.line(keyword).stream());
  }

  private static void block(StringBuilder out, String head, Stream<String> lines) {
    out.append('\n').append(head).append("\n{\n");
    lines.forEach(line -> out.append("    ").append(line).append('\n'));
    out.append("}\n");
  }
}
