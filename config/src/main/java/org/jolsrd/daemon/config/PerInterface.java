package org.jolsrd.daemon.config;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Locale;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.InterfaceSettings.Mode;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.sensing.SnrTracker;

/** The keywords of Interface and InterfaceDefaults. docs/configuration.md describes them. */
public final class PerInterface {
  static final Vocabulary ALL = new Vocabulary();

  /** The wire carries at most 3968 s, but olsrd takes whatever fits 32 bits of milliseconds. */
  private static final Type<Double> SECONDS = Type.number(0.01, 4_000_000);

  /** A bare address is a network of one, and host bits are allowed, as in olsrd. */
  private static final Type<Prefix> SOURCE =
      new Type<>(
          "an IPv6 address or network",
          (word, rest) -> {
            String[] parts = word.split("/", 2);
            int length = parts.length == 1 ? 128 : Prefix.parse("::/" + parts[1]).length();
            return new Prefix(Address.parse(parts[0]).truncate(length), length);
          },
          Prefix::toString);

  /** What becomes of a packet that is not authentic. */
  enum AuthMode {
    REQUIRED,
    PERMISSIVE
  }

  /** The two keywords of one kind of message. */
  public record Pair(Keyword<Double> interval, Keyword<Double> validity) {
    private static Pair of(String message, Timing usual) {
      return new Pair(
          ALL.add(message + "Interval", SECONDS, (double) usual.intervalNanos() / SECOND),
          ALL.add(message + "ValidityTime", SECONDS, (double) usual.validityNanos() / SECOND));
    }
  }

  public static final Pair HELLO = Pair.of("Hello", InterfaceSettings.DEFAULTS.hello());
  public static final Pair TC = Pair.of("Tc", InterfaceSettings.DEFAULTS.tc());
  public static final Pair MID = Pair.of("Mid", InterfaceSettings.DEFAULTS.mid());
  public static final Pair HNA = Pair.of("Hna", InterfaceSettings.DEFAULTS.hna());

  /** To olsrd, any other word means "mesh". */
  public static final Keyword<String> MODE =
      ALL.add("Mode", Type.STRING, Mode.MESH.name().toLowerCase(Locale.ROOT));

  public static final Keyword<Address> IPV4_BROADCAST =
      ALL.add("Ip4Broadcast IPv4Broadcast IPv4Multicast", Type.ADDRESS, null);
  public static final Keyword<Address> IPV6_MULTICAST =
      ALL.add("IPv6Multicast", Type.ADDRESS, Address.parse("ff02::6d"));
  public static final Keyword<Address> IPV4_SRC = ALL.add("IPv4Src", Type.ADDRESS, null);
  public static final Keyword<Prefix> IPV6_SRC = ALL.add("IPv6Src", SOURCE, null);
  public static final Keyword<Integer> WEIGHT =
      ALL.add("Weight", Type.integer(0, Integer.MAX_VALUE), null);
  public static final Keyword<Double> FIXED_RATE =
      ALL.add("FixedRate", Type.number(0.001, 1_000_000), null);
  public static final CableKeywords CABLE = new CableKeywords(ALL);
  static final DlepKeywords DLEP = new DlepKeywords(ALL);
  public static final Keyword<String> RADIO_SOCKET = ALL.add("RadioSocket", Type.FILE, null);
  public static final Keyword<RadioSettings.Steering> RATE_CONTROL =
      ALL.add(
          "RateControl", Type.choice(RadioSettings.Steering.class), RadioSettings.Steering.AUTO);
  static final Keyword<Context.Estimator> LINK_ESTIMATOR =
      ALL.add("LinkEstimator", Type.choice(Context.Estimator.class), Context.Estimator.AUTO);
  static final Keyword<Context.Environment> ENVIRONMENT =
      ALL.add("Environment", Type.choice(Context.Environment.class), Context.Environment.OUTDOOR);
  static final Keyword<Context.Mobility> MOBILITY =
      ALL.add("Mobility", Type.choice(Context.Mobility.class), Context.Mobility.STATIONARY);
  static final Keyword<Context.Accuracy> ACCURACY =
      ALL.add("Accuracy", Type.choice(Context.Accuracy.class), Context.Accuracy.NORMAL);
  static final Keyword<Integer> SNR_MAP_BOOTSTRAP =
      ALL.add("SnrMapBootstrap", Type.integer(0, 86_400).or("yes", 3600).or("no", 0), 0);
  public static final Keyword<String> SNR_MAP_FILE = ALL.add("SnrMapFile", Type.FILE, null);
  public static final Keyword<Integer> NOISE_FLOOR =
      ALL.add("NoiseFloor", Type.DBM, SnrTracker.FLOOR_DBM);
  public static final Keyword<String> AUTH_KEY_FILE = ALL.add("AuthKeyFile", Type.FILE, null);

  /** Unset means required; a default would be printed, and then not read back without keys. */
  static final Keyword<AuthMode> AUTH_MODE = ALL.add("AuthMode", Type.choice(AuthMode.class), null);

  static {
    ALL.inert("AutoDetectChanges", Type.BOOLEAN, true, "interface changes are always followed");
  }

  private PerInterface() {}
}
