package org.jolsrd.daemon.plugin;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.plugin.info.DotDraw;
import org.jolsrd.daemon.plugin.info.JsonInfo;
import org.jolsrd.daemon.plugin.info.NetJson;
import org.jolsrd.daemon.plugin.info.TxtInfo;
import org.jolsrd.daemon.plugin.names.Nameservice;
import org.jolsrd.daemon.plugin.web.HttpInfo;
import org.jolsrd.daemon.util.Text;

/** Finds the built-in plugin for each LoadPlugin block. */
public final class Plugins {
  @FunctionalInterface
  private interface Factory {
    Plugin configure(Config config, Parameters parameters) throws ConfigException;
  }

  private static final Map<String, Factory> BUILT_IN =
      Map.ofEntries(
          Map.entry("txtinfo", TxtInfo::configure),
          Map.entry("jsoninfo", JsonInfo::configure),
          Map.entry("netjson", NetJson::configure),
          Map.entry("dot_draw", DotDraw::new),
          Map.entry("httpinfo", HttpInfo::new),
          Map.entry("nameservice", Nameservice::new),
          Map.entry("dyn_gw", DynGw::configure),
          Map.entry("dyn_gw_plain", (config, parameters) -> DynGw.plain(config)),
          Map.entry("arprefresh", (config, parameters) -> ArpRefresh.configure(config)),
          Map.entry("watchdog", (config, parameters) -> Watchdog.configure(parameters)),
          Map.entry("filtergw", (config, parameters) -> FilterGw.configure(parameters)));

  private Plugins() {}

  public static boolean isBuiltIn(PluginConfig plugin) {
    return BUILT_IN.containsKey(plugin.name());
  }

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
                + " place; AuthKeyFile does its job");
      } else if (factory == null) {
        warnings.accept(
            block.place()
                + ": the plugin "
                + Text.printable(block.name())
                + " is not built in and does not run; its messages are still relayed");
      } else {
        Parameters parameters = new Parameters(block, warnings);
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
