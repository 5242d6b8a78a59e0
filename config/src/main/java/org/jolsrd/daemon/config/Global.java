package org.jolsrd.daemon.config;

import static org.jolsrd.daemon.config.Type.BOOLEAN;
import static org.jolsrd.daemon.config.Type.STRING;
import static org.jolsrd.daemon.config.Type.integer;
import static org.jolsrd.daemon.config.Type.number;

import java.util.List;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/** The keywords outside any block. docs/configuration.md describes them. */
public final class Global {
  /** The value of "auto", and of "none". */
  public static final int AUTO = 0;

  public static final int NONE = -1;

  /** What a kernel route's metric is. */
  public enum FibMetric {
    FLAT,
    CORRECT,
    APPROX
  }

  /** The estimators, each with the wire layout and cost formula that go with it. */
  public enum Algorithm {
    SNR_MAP(Metric.ETX_FF),
    SNR_MAP_FFETH(Metric.ETX_FFETH),
    ETX_FF(Metric.ETX_FF),
    ETX_FFETH(Metric.ETX_FFETH),
    ETX_FLOAT(Metric.ETX_FLOAT),
    ETX_FPM(Metric.ETX_FPM);

    final Metric metric;

    Algorithm(Metric metric) {
      this.metric = metric;
    }
  }

  /** Which families a SmartGateway offers. */
  public enum Uplink {
    NONE,
    IPV4,
    IPV6,
    BOTH
  }

  /** A SmartGateway's uplink. */
  public record Speed(int upKbps, int downKbps) {}

  static final Vocabulary ALL = new Vocabulary();

  private static final Type<Integer> TABLE = integer(0, 255).or("auto", AUTO);
  private static final Type<Integer> PRIORITY =
      integer(0, Integer.MAX_VALUE).or("auto", AUTO).or("none", NONE);
  private static final Type<Integer> COUNT = integer(0, Integer.MAX_VALUE);
  private static final Type<Integer> KBPS = integer(1, 320_000_000);
  private static final Type<Speed> SPEED =
      new Type<>(
          "two speeds in kbit/s",
          (word, rest) ->
              new Speed(
                  KBPS.read("SmartGatewaySpeed", new Tokens(List.of(rest.last()))),
                  KBPS.read("SmartGatewaySpeed", rest)),
          speed -> speed.upKbps + " " + speed.downKbps);
  private static final Type<String> NAMES =
      new Type<>(
          "quoted interface names",
          (word, rest) -> {
            StringBuilder names = new StringBuilder(Type.quote(word));
            while (rest.nextIs(Token::quoted)) {
              names.append(' ').append(Type.quote(rest.take("a name").text()));
            }
            return names.toString();
          },
          names -> names);
  private static final String ONE_GATEWAY = "jolsrd uses one gateway at a time";

  public static final Keyword<Integer> DEBUG_LEVEL = ALL.add("DebugLevel", integer(0, 9), 1);
  public static final Keyword<Integer> IP_VERSION =
      ALL.add("IpVersion", integer("4 or 6", value -> value == 4 || value == 6), 4);
  public static final Keyword<Boolean> ALLOW_NO_INT = ALL.add("AllowNoInt", BOOLEAN, true);
  public static final Keyword<Integer> OLSR_PORT = ALL.add("OlsrPort", integer(1, 65535), 698);
  public static final Keyword<Integer> TOS_VALUE =
      ALL.add(
          "TosValue",
          integer("a multiple of 4 from 0 to 252", value -> value <= 252 && value % 4 == 0),
          192);
  public static final Keyword<Address> MAIN_IP = ALL.add("MainIp", Type.ADDRESS, null);
  public static final Keyword<Integer> WILLINGNESS = ALL.add("Willingness", integer(0, 7), 3);
  public static final Keyword<Boolean> SET_IP_FORWARD = ALL.add("SetIpForward", BOOLEAN, true);

  public static final Keyword<FibMetric> FIB_METRIC =
      ALL.add("FIBMetric", Type.choice(FibMetric.class), FibMetric.FLAT);
  public static final Keyword<Integer> FIB_METRIC_DEFAULT = ALL.add("FIBMetricDefault", COUNT, 2);
  public static final Keyword<Integer> RT_PROTO = ALL.add("RtProto", integer(0, 255), 0);
  public static final Keyword<Integer> RT_TABLE = ALL.add("RtTable", TABLE, AUTO);
  public static final Keyword<Integer> RT_TABLE_DEFAULT = ALL.add("RtTableDefault", TABLE, AUTO);
  public static final Keyword<Integer> RT_TABLE_PRIORITY =
      ALL.add("RtTablePriority", PRIORITY, AUTO);
  public static final Keyword<Integer> RT_TABLE_DEFAULT_OLSR_PRIORITY =
      ALL.add("RtTableDefaultOlsrPriority", PRIORITY, AUTO);
  public static final Keyword<Integer> RT_TABLE_DEFAULT_PRIORITY =
      ALL.add("RtTableDefaultPriority", PRIORITY, AUTO);
  public static final Keyword<Boolean> SRC_IP_ROUTES = ALL.add("SrcIpRoutes", BOOLEAN, false);

  public static final Keyword<Integer> LQ_LEVEL =
      ALL.add("LinkQualityLevel", integer("0 or 2", value -> value == 0 || value == 2), 2);
  public static final Keyword<Algorithm> LQ_ALGORITHM =
      ALL.add(
          "LinkQualityAlgorithm",
          Type.choice(Algorithm.class).orInPlaceOf("etx_ffeth_nl80211", Algorithm.ETX_FFETH),
          Algorithm.SNR_MAP);
  public static final Keyword<Integer> LQ_FISH_EYE =
      ALL.add("LinkQualityFishEye", integer(0, 255), 1);
  public static final Keyword<Double> LQ_AGING = ALL.add("LinkQualityAging", number(0.01, 1), 0.05);
  public static final Keyword<Double> NAT_THRESHOLD = ALL.add("NatThreshold", number(0.1, 1), 1.0);
  public static final Keyword<Integer> TC_REDUNDANCY =
      ALL.add(
          "TcRedundancy",
          integer("2, as olsrd needs both ends of every link advertised", value -> value == 2),
          2);
  public static final Keyword<Integer> MPR_COVERAGE = ALL.add("MprCoverage", integer(1, 20), 7);
  public static final Keyword<Double> MIN_TC_VTIME = ALL.add("MinTCVTime", number(0, 86_400), 0.0);
  public static final Keyword<Boolean> USE_HYSTERESIS = ALL.add("UseHysteresis", BOOLEAN, false);
  public static final Keyword<Double> HYST_SCALING = ALL.add("HystScaling", number(0, 1), 0.5);
  public static final Keyword<Double> HYST_THR_HIGH = ALL.add("HystThrHigh", number(0, 1), 0.8);
  public static final Keyword<Double> HYST_THR_LOW = ALL.add("HystThrLow", number(0, 1), 0.3);

  public static final Keyword<Double> REFERENCE_RATE =
      ALL.add("ReferenceRate", number(1, 100_000), 54.0);
  static final Keyword<Double> SNR_MAP_SMOOTHING = ALL.add("SnrMapSmoothing", number(0, 1), 0.1);

  static final Keyword<Double> BROADCAST_SMOOTHING =
      ALL.add("BroadcastSmoothing", number(0.01, 1), 0.2);
  static final Keyword<Context.RateAlgorithm> RATE_ALGORITHM =
      ALL.add(
          "RateAlgorithm",
          Type.choice(Context.RateAlgorithm.class),
          Context.RateAlgorithm.ADAPTIVE);
  public static final Keyword<Double> SNR_MAP_SAVE_INTERVAL =
      ALL.add("SnrMapSaveInterval", number(1, 604_800), 3600.0);

  public static final Keyword<Boolean> SMART_GATEWAY = ALL.add("SmartGateway", BOOLEAN, false);
  public static final Keyword<Uplink> SGW_UPLINK =
      ALL.inert(
          "SmartGatewayUplink",
          Type.choice(Uplink.class),
          Uplink.BOTH,
          "what is offered follows the HNAs, as in olsrd");
  public static final Keyword<Boolean> SGW_UPLINK_NAT =
      ALL.add("SmartGatewayUplinkNAT", BOOLEAN, true);
  public static final Keyword<Speed> SGW_SPEED =
      ALL.add("SmartGatewaySpeed", SPEED, new Speed(128, 1024));
  public static final Keyword<Prefix> SGW_PREFIX =
      ALL.add("SmartGatewayPrefix", Type.NETWORK, null);
  public static final Keyword<Boolean> SGW_ALWAYS_REMOVE_SERVER_TUNNEL =
      ALL.add("SmartGatewayAlwaysRemoveServerTunnel", BOOLEAN, false);
  public static final Keyword<Boolean> SGW_ALLOW_NAT =
      ALL.add("SmartGatewayAllowNAT", BOOLEAN, true);

  // GatewayConfigRules checks the ranges of these: 0.1.0 ran with any number.
  public static final Keyword<Integer> SGW_PERIOD = ALL.add("SmartGatewayPeriod", COUNT, 10_000);
  public static final Keyword<Integer> SGW_STABLE_COUNT =
      ALL.add("SmartGatewayStableCount", COUNT, 6);
  public static final Keyword<Integer> SGW_THRESHOLD = ALL.add("SmartGatewayThreshold", COUNT, 0);
  public static final Keyword<Integer> SGW_WEIGHT_UP =
      ALL.add("SmartGatewayWeightExitLinkUp", COUNT, 1);
  public static final Keyword<Integer> SGW_WEIGHT_DOWN =
      ALL.add("SmartGatewayWeightExitLinkDown", COUNT, 1);
  public static final Keyword<Integer> SGW_WEIGHT_ETX = ALL.add("SmartGatewayWeightEtx", COUNT, 1);
  public static final Keyword<Integer> SGW_DIVIDER_ETX =
      ALL.add("SmartGatewayDividerEtx", COUNT, 0);
  public static final Keyword<Integer> SGW_MAX_COST_MAX_ETX =
      ALL.add("SmartGatewayMaxCostMaxEtx", COUNT, 2560);
  static final Keyword<Integer> SGW_USE_COUNT = ALL.add("SmartGatewayUseCount", COUNT, 1);

  /** Not for files: the daemon sets it to no if the kernel has no tunnels. */
  static final Keyword<Boolean> KERNEL_TUNNELS =
      new Keyword<>("KernelTunnels", BOOLEAN, true, null);

  public static final Keyword<Double> POLLRATE =
      ALL.inert("Pollrate", number(0.01, 1), 0.05, "jolsrd waits for events and does not poll");
  public static final Keyword<Double> NIC_CHGS_POLL_INT =
      ALL.inert(
          "NicChgsPollInt", number(1, 100), 2.5, "the kernel reports interface changes at once");
  public static final Keyword<String> LOCK_FILE =
      ALL.inert("LockFile", STRING, null, "the UDP port keeps a second daemon off an interface");
  public static final Keyword<Boolean> CLEAR_SCREEN =
      ALL.inert("ClearScreen", BOOLEAN, false, "jolsrd logs lines; olsrctl shows the tables");

  public static final Keyword<Integer> RT_TABLE_TUNNEL = ALL.add("RtTableTunnel", TABLE, AUTO);
  public static final Keyword<Integer> RT_TABLE_TUNNEL_PRIORITY =
      ALL.add("RtTableTunnelPriority", PRIORITY, AUTO);

  static final List<Keyword<?>> FIXED_AT_START =
      List.of(
          DEBUG_LEVEL,
          IP_VERSION,
          OLSR_PORT,
          MAIN_IP,
          SET_IP_FORWARD,
          FIB_METRIC,
          FIB_METRIC_DEFAULT,
          RT_PROTO,
          RT_TABLE,
          RT_TABLE_DEFAULT,
          SRC_IP_ROUTES,
          LQ_LEVEL,
          LQ_ALGORITHM,
          LQ_AGING,
          USE_HYSTERESIS,
          HYST_SCALING,
          HYST_THR_HIGH,
          HYST_THR_LOW,
          SNR_MAP_SAVE_INTERVAL);

  static {
    ALL.inert("UseNiit", BOOLEAN, false, "jolsrd adds no routes for NIIT devices");
    for (String name :
        List.of("TakeDownPercentage", "EgressFilePeriod", "TablesOffset", "RulesOffset")) {
      ALL.inert("SmartGateway" + name, COUNT, null, ONE_GATEWAY);
    }
    for (String name : List.of("InstanceId", "PolicyRoutingScript", "EgressFile", "StatusFile")) {
      ALL.inert("SmartGateway" + name, STRING, null, ONE_GATEWAY);
    }
    ALL.inert("SmartGatewayEgressInterfaces", NAMES, null, ONE_GATEWAY);
  }

  private Global() {}
}
