package org.jolsrd.olsr.wire;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Set;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * What olsrd's SmartGateway tells of an uplink, in the unused bytes of a default route's mask.
 *
 * @param prefix the IPv6 network that the uplink delegates, or null
 */
public record Gateway(
    int upKbps, int downKbps, boolean ipv4, boolean nat, boolean ipv6, @Nullable Prefix prefix) {
  private static final int SPEEDS = 1;
  private static final int IPV4 = 2;
  private static final int NAT = 4;
  private static final int IPV6 = 8;
  private static final int PREFIX = 16;
  private static final int MAX_KBPS = 320_000_000;
  private static final Prefix IPV6_INTERNET = Prefix.parse("2000::/3");
  private static final Set<Prefix> INTERNET =
      Set.of(Prefix.parse("0.0.0.0/0"), Prefix.parse("::ffff:0:0/96"), IPV6_INTERNET);

  /** Whether olsrd takes a prefix for a default route; ::/0 is none to it. */
  public static boolean isInternet(Prefix network) {
    return INTERNET.contains(network);
  }

  /** What a tunnel to a gateway carries in a mesh of this family. */
  public static Prefix internet(Family family) {
    return family == Family.IPV4 ? Prefix.all(family) : IPV6_INTERNET;
  }

  /** olsrd withdraws an uplink by announcing it with a speed of 0, at its usual validity. */
  public static boolean isWithdrawal(Hna.Entry entry) {
    Prefix network = entry.network();
    Gateway gateway = of(entry);
    return network != null
        && gateway != null
        && (entry.mask().toBytes()[flagsOffset(network)] & SPEEDS) != 0
        && (gateway.upKbps == 0 || gateway.downKbps == 0);
  }

  public Gateway withSpeeds(int otherUpKbps, int otherDownKbps) {
    return new Gateway(otherUpKbps, otherDownKbps, ipv4, nat, ipv6, prefix);
  }

  /** This uplink, offering the families that some announced networks lead to. */
  public Gateway offering(Collection<Prefix> networks) {
    boolean offersIpv4 =
        networks.stream()
            .anyMatch(network -> isInternet(network) && !network.equals(IPV6_INTERNET));
    return new Gateway(
        upKbps, downKbps, offersIpv4, offersIpv4 && nat, networks.contains(IPV6_INTERNET), prefix);
  }

  /** The HNA entry for a network, which carries this uplink if it is a default route. */
  public Hna.Entry entry(Prefix network) {
    Hna.Entry plain = Hna.Entry.of(network);
    if (!isInternet(network)) {
      return plain;
    }
    Prefix delegated =
        network.equals(IPV6_INTERNET) && prefix != null && prefix.length() > 0 ? prefix : null;
    ByteBuffer mask = ByteBuffer.wrap(plain.mask().toBytes()).position(flagsOffset(network));
    mask.put(
        (byte)
            (SPEEDS
                | (ipv4 ? IPV4 : 0)
                | (nat ? NAT : 0)
                | (ipv6 ? IPV6 : 0)
                | (delegated != null ? PREFIX : 0)));
    mask.put(speedByte(upKbps)).put(speedByte(downKbps));
    if (delegated != null) {
      mask.put((byte) delegated.length()).putLong(delegated.address().high());
    }
    return new Hna.Entry(network.address(), Address.of(mask.array()));
  }

  /** Null if the entry tells of no uplink. */
  public static @Nullable Gateway of(Hna.Entry entry) {
    Prefix network = entry.network();
    if (network == null || !isInternet(network)) {
      return null;
    }
    ByteBuffer mask = ByteBuffer.wrap(entry.mask().toBytes()).position(flagsOffset(network) - 1);
    int flags = mask.get() == 0 ? mask.get() : 0;
    if (flags == 0) {
      return null;
    }
    int up = kbps(mask.get() & 255);
    int down = kbps(mask.get() & 255);
    int length =
        (flags & PREFIX) != 0 && network.equals(IPV6_INTERNET) ? Math.min(64, mask.get() & 255) : 0;
    return new Gateway(
        (flags & SPEEDS) == 0 ? 0 : up,
        (flags & SPEEDS) == 0 ? 0 : down,
        (flags & IPV4) != 0,
        (flags & NAT) != 0,
        (flags & IPV6) != 0,
        length == 0
            ? null
            : new Prefix(new Address(Family.IPV6, mask.getLong(), 0).truncate(length), length));
  }

  /** After the bytes that the prefix needs, and one of zero. */
  private static int flagsOffset(Prefix network) {
    return (network.length() + 7) / 8 + 1;
  }

  private static byte speedByte(int kbps) {
    if (kbps == 0) {
      return 0;
    }
    // A byte of 0 means no uplink, so 1 kbit/s cannot be said.
    int mantissa = Math.max(2, Math.min(MAX_KBPS, kbps));
    int exponent = 0;
    for (; (mantissa > 32 || mantissa % 10 == 0) && exponent < 7; exponent++) {
      mantissa /= 10;
    }
    return (byte) ((mantissa - 1) << 3 | exponent);
  }

  private static int kbps(int speedByte) {
    return speedByte == 0 ? 0 : ((speedByte >> 3) + 1) * (int) Math.pow(10, speedByte & 7);
  }
}
