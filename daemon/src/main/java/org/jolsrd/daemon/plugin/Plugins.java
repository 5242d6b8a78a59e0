package org.jolsrd.daemon.plugin;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.config.PluginConfig;
import org.jolsrd.daemon.plugin.info.DotDraw;
import org.jolsrd.daemon.plugin.info.JsonInfo;
import org.jolsrd.daemon.plugin.info.NetJson;
import org.jolsrd.daemon.plugin.info.TxtInfo;
import org.jolsrd.daemon.plugin.internal.multicast.BmfPlugin;
import org.jolsrd.daemon.plugin.internal.multicast.DiscoveryPlugins;
import org.jolsrd.daemon.plugin.names.Nameservice;
import org.jolsrd.daemon.plugin.web.HttpInfo;
import org.jolsrd.daemon.util.Text;

/** Finds the built-in plugin for each LoadPlugin block. */
public final class Plugins {
  @FunctionalInterface
  private interface Factory {
    Plugin configure(Config config, Parameters parameters) throws ConfigException;
  }

  // A lambda, unlike a method reference, loads no class on a node that lacks the plugin.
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
          Map.entry("sgwdynspeed", (config, parameters) -> SgwDynSpeed.configure(parameters)),
          Map.entry("watchdog", (config, parameters) -> Watchdog.configure(parameters)),
          Map.entry("bmf", (config, parameters) -> BmfPlugin.configure(config, parameters)),
          Map.entry("mdns", (config, parameters) -> DiscoveryPlugins.mdns(config, parameters)),
          Map.entry("p2pd", (config, parameters) -> DiscoveryPlugins.p2pd(config, parameters)),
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
      configure(config, block, warnings).ifPresent(plugin -> plugins.put(block, plugin));
    }
    return plugins;
  }

  /** As {@link #configure}, but an error in one block does not hide those in the next. */
  public static void check(Config config, Consumer<String> warnings, Consumer<String> errors) {
    for (PluginConfig block : config.plugins()) {
      try {
        configure(config, block, warnings);
      } catch (ConfigException e) {
        errors.accept(String.valueOf(e.getMessage()));
      }
    }
  }

  private static Optional<Plugin> configure(
      Config config, PluginConfig block, Consumer<String> warnings) throws ConfigException {
    if (block.name().equals("secure")) {
      throw new ConfigException(
          block.place(),
          "the secure plugin is not supported, and jolsrd will not run unauthenticated in its"
              + " place; AuthKeyFile does its job");
    }
    Factory factory = BUILT_IN.get(block.name());
    if (factory == null) {
      warnings.accept(
          block.place()
              + ": the plugin "
              + Text.printable(block.name())
              + " is not built in and does not run; its messages are still relayed");
      return Optional.empty();
    }
    Parameters parameters = new Parameters(block, warnings);
    Plugin plugin = factory.configure(config, parameters);
    for (PluginConfig.Parameter unknown : parameters.unread()) {
      warnings.accept(
          unknown.place()
              + ": "
              + block.name()
              + " has no parameter \""
              + Text.printable(unknown.key())
              + "\"; it is ignored");
    }
    return parameters.isDisabled() ? Optional.empty() : Optional.of(plugin);
  }
}
