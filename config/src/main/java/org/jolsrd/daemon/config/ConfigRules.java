package org.jolsrd.daemon.config;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** The checks that concern more than one keyword. */
final class ConfigRules {
  private ConfigRules() {}

  /** Adds to the warnings, and takes out the settings that olsrd runs with but cannot apply. */
  static void check(Options options, List<InterfaceConfig> interfaces, List<String> warnings)
      throws ConfigException {
    warnings.addAll(inert(Global.ALL, options));
    // To olsrd, this is the same as none.
    if (options
        .find(Global.MAIN_IP)
        .filter(address -> address.equals(Address.unspecified(address.family())))
        .isPresent()) {
      options.unset(Global.MAIN_IP);
    }
    Family family = options.get(Global.IP_VERSION) == 4 ? Family.IPV4 : Family.IPV6;
    requireFamily(options, Global.MAIN_IP, family);
    if (options.find(Global.MAIN_IP).filter(address -> !address.isUnicast()).isPresent()) {
      throw options.error("MainIp must be an address that a node can have", Global.MAIN_IP);
    }
    if (options.get(Global.USE_HYSTERESIS) && options.get(Global.LQ_LEVEL) != 0) {
      throw options.error("UseHysteresis needs LinkQualityLevel 0", Global.USE_HYSTERESIS);
    }
    if (options.get(Global.USE_HYSTERESIS)
        && options.get(Global.HYST_THR_HIGH) <= options.get(Global.HYST_THR_LOW)) {
      throw options.error(
          "HystThrHigh must be above HystThrLow", Global.HYST_THR_HIGH, Global.HYST_THR_LOW);
    }
    if (options.get(Global.SRC_IP_ROUTES) && family == Family.IPV6) {
      throw options.error("SrcIpRoutes needs IpVersion 4", Global.SRC_IP_ROUTES);
    }
    if (options
        .find(Global.SGW_PREFIX)
        .filter(prefix -> prefix.address().family() != Family.IPV6 || prefix.length() > 64)
        .isPresent()) {
      throw options.error(
          "SmartGatewayPrefix must be an IPv6 network of at most 64 bits", Global.SGW_PREFIX);
    }
    if (options.get(Global.SMART_GATEWAY)) {
      GatewayConfigRules.check(options, warnings);
    }
    checkRules(options);
    Global.Algorithm algorithm = options.get(Global.LQ_ALGORITHM);
    if (options.get(Global.LQ_LEVEL) != 0
        && algorithm != Global.Algorithm.SNR_MAP
        && algorithm != Global.Algorithm.SNR_MAP_FFETH) {
      warnings.add(
          options.place(Global.LQ_ALGORITHM)
              + ": LinkQualityAlgorithm \""
              + Text.lower(algorithm)
              + "\" switches routing by transmit rate off; \""
              + (algorithm == Global.Algorithm.ETX_FFETH ? "snr_map_ffeth" : "snr_map")
              + "\" has it, and works beside the same neighbours");
    }
    for (InterfaceConfig each : interfaces) {
      checkInterface(each.options());
      PerInterface.DLEP.check(each.options(), family, warnings);
      PerInterface.CABLE.check(each.options(), family, warnings);
      warnings.addAll(inert(PerInterface.ALL, each.options()));
      each.multipliers().keySet().stream()
          .filter(neighbor -> neighbor.family() != family)
          .forEach(
              neighbor ->
                  warnings.add(
                      options.place(Global.IP_VERSION)
                          + ": LinkQualityMult "
                          + neighbor
                          + " has no effect in an "
                          + family
                          + " mesh"));
      if (each.namedMode().isEmpty()) {
        warnings.add(
            each.options().place(PerInterface.MODE)
                + ": Mode is not \"mesh\", \"ether\" or \"silent\", so it is \"mesh\", as in"
                + " olsrd");
      }
    }
  }

  private static void checkInterface(Options options) throws ConfigException {
    for (PerInterface.Pair pair :
        List.of(PerInterface.HELLO, PerInterface.TC, PerInterface.MID, PerInterface.HNA)) {
      if (options.get(pair.interval()) > options.get(pair.validity())) {
        throw options.error(
            options.line(pair.interval()).orElseThrow()
                + " is longer than "
                + options.line(pair.validity()).orElseThrow(),
            pair.validity(),
            pair.interval());
      }
    }
    if (options.isSet(PerInterface.AUTH_MODE) && !options.isSet(PerInterface.AUTH_KEY_FILE)) {
      throw options.error("AuthMode needs an AuthKeyFile", PerInterface.AUTH_MODE);
    }
    requireFamily(options, PerInterface.IPV4_BROADCAST, Family.IPV4);
    requireFamily(options, PerInterface.IPV4_SRC, Family.IPV4);
    requireFamily(options, PerInterface.IPV6_MULTICAST, Family.IPV6);
  }

  private static void checkRules(Options options) throws ConfigException {
    int previous = 0;
    for (Keyword<Integer> keyword :
        List.of(
            Global.RT_TABLE_PRIORITY,
            Global.RT_TABLE_DEFAULT_OLSR_PRIORITY,
            Global.RT_TABLE_DEFAULT_PRIORITY)) {
      int priority = options.get(keyword);
      if (priority <= 0) {
        continue;
      }
      Keyword<Integer> table =
          keyword == Global.RT_TABLE_PRIORITY ? Global.RT_TABLE : Global.RT_TABLE_DEFAULT;
      if (options.get(table) == Global.AUTO
          && table == Global.RT_TABLE_DEFAULT
          && options.get(Global.SMART_GATEWAY)) {
        // SmartGateway gives that table a number.
        continue;
      }
      if (options.get(table) == Global.AUTO || options.get(table) >= 253) {
        throw options.error(keyword.name() + " needs " + table.name() + " below 253", keyword);
      }
      if (priority <= previous) {
        throw options.error(
            "RtTablePriority, RtTableDefaultOlsrPriority and RtTableDefaultPriority must rise in"
                + " this order",
            keyword);
      }
      previous = priority;
    }
  }

  private static void requireFamily(Options options, Keyword<Address> keyword, Family family)
      throws ConfigException {
    if (options.find(keyword).filter(address -> address.family() != family).isPresent()) {
      throw options.error(keyword.name() + " must be an " + family + " address", keyword);
    }
  }

  /** One warning for each reason, however many keywords share it. */
  private static List<String> inert(Vocabulary vocabulary, Options options) {
    Map<String, List<Keyword<?>>> byReason = new LinkedHashMap<>();
    for (Keyword<?> keyword : vocabulary.keywords()) {
      if (keyword.noEffect != null && options.isSet(keyword)) {
        byReason.computeIfAbsent(keyword.noEffect, unused -> new ArrayList<>()).add(keyword);
      }
    }
    return byReason.entrySet().stream()
        .map(
            entry ->
                options.place(entry.getValue().get(0))
                    + ": "
                    + entry.getValue().stream().map(Keyword::name).collect(joining(", "))
                    + (entry.getValue().size() == 1 ? " has" : " have")
                    + " no effect: "
                    + entry.getKey())
        .toList();
  }
}
