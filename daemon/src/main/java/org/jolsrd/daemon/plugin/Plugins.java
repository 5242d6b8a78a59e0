package org.jolsrd.daemon.plugin;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.plugin.info.TxtInfo;
import org.jolsrd.daemon.util.Text;

/** Finds the built-in plugin for each LoadPlugin block. */
public final class Plugins {
  @FunctionalInterface
  private interface Factory {
    Plugin configure(Config config, Parameters parameters) throws ConfigException;
  }

  private static final Map<String, Factory> BUILT_IN = Map.of("txtinfo", TxtInfo::configure);

  private Plugins() {}

  /** Checks every block, and starts nothing. */
  public static Map<PluginConfig, Plugin> configure(Config config, Consumer<String> warnings)
      throws ConfigException {
    Map<PluginConfig, Plugin> plugins = new LinkedHashMap<>();
    for (PluginConfig block : config.plugins()) {
      Factory factory = BUILT_IN.get(block.name());
      if (block.name().equals("secure")) {
        throw new ConfigException(
            block.place(),
            "the secure plugin is not supported, and jolsrd will not run unauthenticated in its"
                + " place");
      } else if (factory == null) {
        warnings.accept(
            block.place()
                + ": the plugin "
                + Text.printable(block.name())
                + " is not built in and does not run; its messages are still relayed");
      } else {
        Parameters parameters = new Parameters(block);
        plugins.put(block, factory.configure(config, parameters));
        parameters
            .unread()
            .forEach(
                unknown ->
                    warnings.accept(
                        unknown.place()
                            + ": "
                            + block.name()
                            + " has no parameter \""
                            + Text.printable(unknown.key())
                            + "\"; it is ignored"));
      }
    }
    return plugins;
  }
}
