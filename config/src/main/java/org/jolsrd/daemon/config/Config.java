package org.jolsrd.daemon.config;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.EnumSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSettings;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.rate.RadioSettings;
import org.jspecify.annotations.Nullable;

/**
 * A whole configuration, checked.
 *
 * @param networks the HNAs of the daemon's family
 * @param warnings each with its place
 */
public record Config(
    Options options,
    List<Prefix> networks,
    InterfaceConfig interfaceDefaults,
    List<InterfaceConfig> interfaces,
    List<PluginConfig> plugins,
    List<String> warnings) {
  /** Reads one file's text. */
  public static Config parse(String fileName, String text) throws ConfigException {
    ConfigParser parser = new ConfigParser();
    parser.read(Tokens.of(fileName, text));
    return parser.finish(fileName);
  }

  public static long nanos(double seconds) {
    return Math.round(seconds * SECOND);
  }

  public <T> T get(Keyword<T> keyword) {
    return options.get(keyword);
  }

  public Family family() {
    return get(Global.IP_VERSION) == 4 ? Family.IPV4 : Family.IPV6;
  }

  public Metric metric() {
    return get(Global.LQ_LEVEL) == 0 ? Metric.HOP_COUNT : get(Global.LQ_ALGORITHM).metric;
  }

  public boolean usesSnr() {
    return metric() != Metric.HOP_COUNT
        && EnumSet.of(Global.Algorithm.SNR_MAP, Global.Algorithm.SNR_MAP_FFETH)
            .contains(get(Global.LQ_ALGORITHM));
  }

  /** With what plugins add to it. */
  public RouterSettings routerSettings(List<Prefix> announced, GatewayFilter gatewayFilter) {
    RouterSettings.HysteresisSettings hysteresis =
        get(Global.USE_HYSTERESIS)
            ? new RouterSettings.HysteresisSettings(
                get(Global.HYST_SCALING), get(Global.HYST_THR_LOW), get(Global.HYST_THR_HIGH))
            : null;
    return new RouterSettings(
        metric(),
        get(Global.WILLINGNESS),
        get(Global.MPR_COVERAGE),
        get(Global.LQ_FISH_EYE) != 0,
        hysteresis,
        get(Global.NAT_THRESHOLD),
        nanos(get(Global.MIN_TC_VTIME)),
        announced,
        uplink(),
        gatewayFilter,
        economies());
  }

  /** What the file says keeps the meaning that it has to olsrd. */
  private Set<Economy> economies() {
    Set<Economy> economies = EnumSet.allOf(Economy.class);
    economies.removeIf(
        economy ->
            !usesSnr()
                || switch (economy) {
                  case REPAIR -> false;
                  case RARE_TCS -> isSet(PerInterface.TC) || get(Global.LQ_FISH_EYE) == 0;
                  case RARE_MIDS -> isSet(PerInterface.MID);
                  case RARE_HNAS -> isSet(PerInterface.HNA);
                  case FEW_RELAYS -> options.isSet(Global.MPR_COVERAGE);
                });
    return economies;
  }

  private boolean isSet(PerInterface.Pair timing) {
    return interfaces.stream().anyMatch(each -> each.options().isSet(timing.interval()));
  }

  private @Nullable Gateway uplink() {
    Global.Speed speed = get(Global.SGW_SPEED);
    return !usesTunnels()
        ? null
        : new Gateway(
            speed.upKbps(),
            speed.downKbps(),
            false,
            get(Global.SGW_UPLINK_NAT),
            false,
            options.find(Global.SGW_PREFIX).orElse(null));
  }

  /** Whether SmartGateway is on, and the kernel is not known to lack its tunnels. */
  public boolean usesTunnels() {
    return get(Global.SMART_GATEWAY) && get(Global.KERNEL_TUNNELS);
  }

  /**
   * For a kernel without tunnels: default routes are then announced and installed as plain ones.
   */
  public Config withoutTunnels() {
    return with(options.with(Global.KERNEL_TUNNELS, false));
  }

  /** With speeds that were measured, in place of SmartGatewaySpeed's. */
  public Config withSpeed(Global.Speed speed) {
    return with(options.with(Global.SGW_SPEED, speed));
  }

  private Config with(Options changed) {
    return new Config(changed, networks, interfaceDefaults, interfaces, plugins, warnings);
  }

  public InterfaceConfig interfaceNamed(String name) {
    for (InterfaceConfig each : interfaces) {
      if (each.name().equals(name)) {
        return each;
      }
    }
    throw new NoSuchElementException(name);
  }

  /** Whether an interface is configured and asks radios in other boxes for its rates. */
  public boolean usesDlep(String name) {
    return usesSnr()
        && hasInterface(name)
        && interfaceNamed(name).options().get(PerInterface.DLEP.on);
  }

  public boolean hasInterface(String name) {
    return interfaces.stream().anyMatch(each -> each.name().equals(name));
  }

  /** Refuses what cannot change under a running daemon. */
  public void requireReloadable(Config next) throws ConfigException {
    String cure = " cannot change on a reload; olsrctl restart applies it and keeps the routes";
    for (Keyword<?> keyword : Global.FIXED_AT_START) {
      if (!options.find(keyword).equals(next.options.find(keyword))) {
        throw next.options.error(keyword.name() + cure, keyword);
      }
    }
    for (InterfaceConfig each : next.interfaces) {
      if (hasInterface(each.name())
          && !radioSettings(each.name()).equals(next.radioSettings(each.name()))) {
        throw new ConfigException(
            "Interface \"" + each.name() + "\"", "how its radio is estimated and steered" + cure);
      }
    }
  }

  public RadioSettings radioSettings(String interfaceName) {
    return Context.radioSettings(options, interfaceNamed(interfaceName).options());
  }

  /** Every setting that has an effect, as an olsrd.conf. */
  public String effective() {
    return ConfigPrinter.print(this);
  }
}
