package org.jolsrd.daemon;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.InterfacePatterns;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.KeyFile;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.plugin.Plugin;
import org.jolsrd.daemon.plugin.Plugins;
import org.jolsrd.sensing.Keys;

/**
 * All that the files say, read and checked. Making one changes nothing.
 *
 * @param keys by the name on the Interface block
 */
record CheckedConfig(
    Config config,
    Map<PluginConfig, Plugin> plugins,
    Map<String, Keys> keys,
    List<String> warnings) {
  static CheckedConfig load(Invocation invocation) throws ConfigException {
    Config config = invocation.load();
    List<String> warnings = new ArrayList<>(config.warnings());
    Map<PluginConfig, Plugin> plugins = Plugins.configure(config, warnings::add);
    Map<String, Keys> keys = new HashMap<>();
    for (InterfaceConfig each : config.interfaces()) {
      String file = each.options().find(PerInterface.AUTH_KEY_FILE).orElse(null);
      if (file != null) {
        keys.put(each.name(), KeyFile.read(file, warnings::add));
      }
    }
    return new CheckedConfig(config, plugins, keys, warnings.stream().distinct().toList());
  }

  boolean hasPatterns() {
    return config.interfaces().stream()
        .map(InterfaceConfig::name)
        .anyMatch(InterfacePatterns::isPattern);
  }

  /** The keys by interface name, given this configuration with its patterns matched. */
  Map<String, Keys> keysOf(Config matched) {
    Map<String, Keys> byInterface = new HashMap<>();
    matched
        .interfaces()
        .forEach(
            each ->
                byInterface.computeIfAbsent(
                    each.name(), unused -> keys.get(InterfacePatterns.blockName(each))));
    return byInterface;
  }
}
