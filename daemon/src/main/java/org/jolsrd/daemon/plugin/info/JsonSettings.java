package org.jolsrd.daemon.plugin.info;

import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.Invocation;
import org.jolsrd.daemon.config.Keyword;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.plugin.Plugins;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.status.Stock;
import org.jolsrd.daemon.util.Json;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** The sections of jsoninfo that show the node and its configuration. */
record JsonSettings(Status status, Invocation invocation, Json json) {
  private static final List<Map.Entry<String, PerInterface.Pair>> TIMINGS =
      List.of(
          Map.entry("hello", PerInterface.HELLO),
          Map.entry("tc", PerInterface.TC),
          Map.entry("mid", PerInterface.MID),
          Map.entry("hna", PerInterface.HNA));

  /** IFF_UP, IFF_BROADCAST, IFF_RUNNING and IFF_MULTICAST. */
  private static final int USUAL_FLAGS = 0x1043;

  static String checksum(Config config) {
    return HexFormat.of().toHexDigits(config.effective().hashCode());
  }

  void version() {
    json.name("version")
        .object(
            () ->
                json.put("version", Stock.VERSION)
                    .put("gitDescriptor", "v" + Status.VERSION)
                    .put("gitSha", "")
                    .put("releaseVersion", Status.VERSION)
                    .put("sourceHash", ""));
  }

  void plugins() {
    json.name("plugins")
        .objects(
            status.config().plugins(),
            plugin ->
                json.put("plugin", plugin.file())
                    .name("parameters")
                    .object(
                        () -> {
                          // Others' parameters may be secrets, and jolsrd does not know which.
                          if (Plugins.isBuiltIn(plugin)) {
                            plugin
                                .parameters()
                                .forEach(
                                    parameter ->
                                        json.put(
                                            parameter.key(),
                                            parameter.value().matches("-?(0|[1-9]\\d{0,17})")
                                                ? (Object) Long.valueOf(parameter.value())
                                                : parameter.value()));
                          }
                        }));
  }

  void interfaces() {
    json.name("interfaces")
        .objects(
            status.config().interfaces(),
            each -> {
              json.put("name", each.name())
                  .put("configured", status.bindings().containsKey(each.name()))
                  .put("hostEmulation", false)
                  .put("hostEmulationAddress", nothing());
              json.name("olsrInterface")
                  .object(() -> state(each, status.bindings().get(each.name())));
              options("InterfaceConfiguration", each);
              options("InterfaceConfigurationDefaults", status.config().interfaceDefaults());
            });
  }

  private void state(InterfaceConfig each, @Nullable Binding up) {
    json.put("up", up != null);
    if (up == null) {
      return;
    }
    boolean ipv4 = status.config().family() == Family.IPV4;
    InterfaceSettings settings = each.settings(up.attachment().wireless());
    json.put("ipv4Address", ipv4 ? up.endpoint().address() : "0.0.0.0")
        .put("ipv4Netmask", Address.mask(Family.IPV4, ipv4 ? up.prefixLength() : 0))
        .put("ipv4Broadcast", ipv4 ? up.endpoint().destination() : "0.0.0.0")
        .put("mode", Text.lower(each.mode()))
        .put("ipv6Address", ipv4 ? "::" : up.endpoint().address())
        .put("ipv6Multicast", ipv4 ? "::" : up.endpoint().destination())
        .put("ipAddress", up.endpoint().address())
        .put("emulatedInterface", false)
        .putAll(0, "olsrSocket sendSocket")
        .put("metric", settings.weight())
        .put("mtu", status.config().family().maxPacketBytes(up.attachment().mtu()))
        .put("flags", USUAL_FLAGS)
        .put("index", up.endpoint().interfaceIndex())
        .put("wireless", up.attachment().wireless())
        .put("name", each.name())
        .put("seqNum", 0)
        .name("messageTimes")
        .object(() -> json.putAll(0, "hello tc mid hna"))
        .putAll(false, "icmpRedirectBackup spoofFilterBackup")
        .put("helloEmissionInterval", settings.hello().intervalNanos() / MILLISECOND)
        .name("validityTimes")
        .object(
            () ->
                TIMINGS.forEach(
                    timing ->
                        json.put(
                            timing.getKey(),
                            Math.round(1000 * each.options().get(timing.getValue().validity())))))
        .putAll(0, "forwardingTimeout sgwZeroBwTimeout ttlIndex")
        .put("immediateSendTc", false);
  }

  private void options(String key, InterfaceConfig each) {
    Options options = each.options();
    Prefix source =
        options.find(PerInterface.IPV6_SRC).orElse(Prefix.all(status.config().family()));
    json.name(key)
        .object(
            () -> {
              json.put("ipv4Broadcast", options.find(PerInterface.IPV4_BROADCAST).orElse(nothing()))
                  .put("ipv6Multicast", options.get(PerInterface.IPV6_MULTICAST))
                  .put("ipv4Source", options.find(PerInterface.IPV4_SRC).orElse(nothing()))
                  .put("ipv6Source", source.address())
                  .put("ipv6SourcePrefixLength", source.length())
                  .put("mode", Text.lower(each.mode()))
                  .put("weightValue", options.find(PerInterface.WEIGHT).orElse(0))
                  .put("weightFixed", options.isSet(PerInterface.WEIGHT));
              TIMINGS.forEach(
                  timing ->
                      json.name(timing.getKey())
                          .object(
                              () ->
                                  json.put(
                                          "emissionInterval",
                                          options.get(timing.getValue().interval()),
                                          6)
                                      .put(
                                          "validityTime",
                                          options.get(timing.getValue().validity()),
                                          6)));
              Map<Address, Double> multipliers = new TreeMap<>(each.multipliers());
              if (each.defaultMultiplier() != 1) {
                multipliers.put(nothing(), each.defaultMultiplier());
              }
              json.name("linkQualityMultipliers")
                  .objects(
                      multipliers.entrySet(),
                      entry ->
                          json.put("route", entry.getKey()).put("multiplier", entry.getValue(), 6))
                  .put("linkQualityMultipliersCount", multipliers.size())
                  .put("autoDetectChanges", true);
            });
  }

  void config() {
    Config config = status.config();
    json.name("config")
        .object(
            () -> {
              json.put("configurationChecksum", checksum(config))
                  .name("cli")
                  .array(
                      Stream.concat(Stream.of("olsrd"), invocation.arguments().stream()).toList(),
                      json::value)
                  .put("configurationFile", invocation.file())
                  .put("olsrPort", config.get(Global.OLSR_PORT))
                  .put("debugLevel", config.get(Global.DEBUG_LEVEL))
                  .put("noFork", invocation.noFork())
                  .put("pidFile", Objects.toString(invocation.pidFile(), ""))
                  .put("hostEmulation", false)
                  .put("ipVersion", config.get(Global.IP_VERSION))
                  .put("allowNoInt", config.get(Global.ALLOW_NO_INT))
                  .put("tosValue", config.get(Global.TOS_VALUE));
              routing(config);
              json.name("hna")
                  .objects(
                      status.node().networks(),
                      network ->
                          json.put("gateway", status.router().mainAddress())
                              .put("destination", network.address())
                              .put("genmask", network.length())
                              .put("validityTime", 0))
                  .put("pollrate", config.get(Global.POLLRATE), 6)
                  .put("nicChgsPollInt", config.get(Global.NIC_CHGS_POLL_INT), 6)
                  .put("clearScreen", config.get(Global.CLEAR_SCREEN))
                  .put("tcRedundancy", config.get(Global.TC_REDUNDANCY))
                  .put("mprCoverage", config.get(Global.MPR_COVERAGE))
                  .name("linkQuality")
                  .object(
                      () ->
                          json.put("level", config.get(Global.LQ_LEVEL))
                              .put("fishEye", config.get(Global.LQ_FISH_EYE) != 0)
                              .put("aging", config.get(Global.LQ_AGING), 6)
                              .put("algorithm", Text.lower(config.get(Global.LQ_ALGORITHM))))
                  .put("minTCVTime", config.get(Global.MIN_TC_VTIME), 6)
                  .put("setIpForward", config.get(Global.SET_IP_FORWARD))
                  .put("lockFile", config.options().find(Global.LOCK_FILE).orElse(""))
                  .put("useNiit", false)
                  .name("smartGateway")
                  .object(() -> smartGateway(config));
              process(config);
            });
  }

  private void routing(Config config) {
    json.put("rtProto", RouteShape.protocol(config))
        .name("rtTable")
        .object(
            () ->
                json.put("main", RouteShape.table(config, Global.RT_TABLE))
                    .put("default", RouteShape.table(config, Global.RT_TABLE_DEFAULT))
                    .put("tunnel", RouteShape.table(config, Global.RT_TABLE_TUNNEL))
                    .put("priority", priority(Global.RT_TABLE_PRIORITY))
                    .put("tunnelPriority", priority(Global.RT_TABLE_TUNNEL_PRIORITY))
                    .put("defaultOlsrPriority", priority(Global.RT_TABLE_DEFAULT_OLSR_PRIORITY))
                    .put("defaultPriority", priority(Global.RT_TABLE_DEFAULT_PRIORITY)))
        .name("willingness")
        .object(
            () ->
                json.put("willingness", config.get(Global.WILLINGNESS))
                    .put("auto", false)
                    .put("updateInterval", 0, 6))
        .name("fib")
        .object(
            () ->
                json.put("metric", Text.lower(config.get(Global.FIB_METRIC)))
                    .put("metricDefault", config.get(Global.FIB_METRIC_DEFAULT).toString()))
        .name("hysteresis")
        .object(
            () ->
                json.put("enabled", config.get(Global.USE_HYSTERESIS))
                    .put("scaling", config.get(Global.HYST_SCALING), 6)
                    .put("thresholdLow", config.get(Global.HYST_THR_LOW), 6)
                    .put("thresholdHigh", config.get(Global.HYST_THR_HIGH), 6));
  }

  private void smartGateway(Config config) {
    Prefix prefix =
        config.options().find(Global.SGW_PREFIX).orElse(Prefix.all(status.config().family()));
    json.put("enabled", config.get(Global.SMART_GATEWAY))
        .put("alwaysRemoveServerTunnel", config.get(Global.SGW_ALWAYS_REMOVE_SERVER_TUNNEL))
        .put("allowNAT", config.get(Global.SGW_ALLOW_NAT))
        .put("uplinkNAT", config.get(Global.SGW_UPLINK_NAT))
        .put("useCount", 1)
        .put("takeDownPercentage", 0)
        .putAll("", "instanceId policyRoutingScript")
        .name("egress")
        .object(
            () ->
                json.putEmptyArray("interfaces")
                    .put("interfacesCount", 0)
                    .put("file", "")
                    .put("filePeriod", 0))
        .put("statusFile", "")
        .putAll(0, "tablesOffset rulesOffset")
        .put("period", config.get(Global.SGW_PERIOD))
        .put("stableCount", config.get(Global.SGW_STABLE_COUNT))
        .put("threshold", config.get(Global.SGW_THRESHOLD))
        .name("costsCalculation")
        .object(
            () ->
                json.put("exitLinkUp", config.get(Global.SGW_WEIGHT_UP))
                    .put("exitLinkDown", config.get(Global.SGW_WEIGHT_DOWN))
                    .put("etx", config.get(Global.SGW_WEIGHT_ETX))
                    .put("dividerEtx", config.get(Global.SGW_DIVIDER_ETX)))
        .put("maxCostMaxEtx", config.get(Global.SGW_MAX_COST_MAX_ETX))
        .put("uplink", Text.lower(config.get(Global.SGW_UPLINK)))
        .name("bandwidth")
        .object(
            () ->
                json.put("uplinkKbps", config.get(Global.SGW_SPEED).upKbps())
                    .put("downlinkKbps", config.get(Global.SGW_SPEED).downKbps()))
        .name("prefix")
        .object(() -> json.put("prefix", prefix.address()).put("length", prefix.length()));
  }

  private void process(Config config) {
    Gateway offered =
        new Gateway(0, 0, false, false, false, null).offering(status.node().networks());
    json.putAll(status.router().mainAddress(), "mainIp unicastSourceIpAddress")
        .put("srcIpRoutes", config.get(Global.SRC_IP_ROUTES))
        .put("maxPrefixLength", config.family().bits())
        .put("ipSize", config.family().bytes())
        .put("delgw", false)
        .put("maxSendMessageJitter", 0, 6)
        .put("exitValue", 0)
        .put("maxTcValidTime", 0, 6)
        .putAll(0, "niit4to6InterfaceIndex niit6to4InterfaceIndex")
        .put("hasIpv4Gateway", offered.ipv4())
        .put("hasIpv6Gateway", offered.ipv6())
        .putAll(0, "ioctlSocket routeNetlinkSocket routeMonitorSocket")
        .put("linkQualityNatThreshold", config.get(Global.NAT_THRESHOLD), 6)
        .put("brokenLinkCost", Metric.INFINITE_COST)
        .put("brokenRouteCost", Stock.BROKEN_ROUTE_COST)
        .put("ipcConnectMaxConnections", 0)
        .putEmptyArray("ipcConnectAllowed");
    options("interfaceDefaults", config.interfaceDefaults());
    json.put("os", "GNU/Linux")
        .put("startTime", Instant.now().minusNanos(Loop.nowNanos()).getEpochSecond());
  }

  private int priority(Keyword<Integer> keyword) {
    return RouteShape.priority(status.config(), keyword);
  }

  private Address nothing() {
    return Address.unspecified(status.config().family());
  }
}
