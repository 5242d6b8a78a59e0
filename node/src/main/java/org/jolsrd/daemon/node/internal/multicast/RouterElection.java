package org.jolsrd.daemon.node.internal.multicast;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * Of the mdns routers on one LAN that share a network ID, the one with the lowest main address
 * works. A hello is "$REP", the address family in the sender's byte order, 16 bytes for the
 * address, and the ID.
 */
final class RouterElection {
  static final int PORT = 5354;
  static final long HELLO_NANOS = 20 * SECOND;

  /** Three lost hellos. */
  static final long HOLD_NANOS = 3 * HELLO_NANOS + 5 * SECOND;

  private static final long MIN_PAUSE_NANOS = SECOND;
  private static final int MAGIC = 0x2452_4550;
  private static final int HELLO_BYTES = 25;
  private static final int TTL = 2;

  private final int networkId;
  private long yieldsUntilNanos = Long.MIN_VALUE;
  private long helloDueNanos = Long.MIN_VALUE;
  private long quietUntilNanos = Long.MIN_VALUE;

  RouterElection(int networkId) {
    this.networkId = networkId;
  }

  boolean isElected(long nowNanos) {
    return nowNanos >= yieldsUntilNanos;
  }

  void onHello(long nowNanos, Address mainAddress, ByteBuffer payload) throws MalformedException {
    ByteBuffer in = payload.slice();
    if (in.limit() < HELLO_BYTES || in.getInt(0) != MAGIC) {
      throw new MalformedException("not a hello of the router election");
    }
    int family = in.getInt(4);
    int ours = familyCode(mainAddress.family());
    if ((family != ours && Integer.reverseBytes(family) != ours)
        || (in.get(HELLO_BYTES - 1) & 0xFF) != networkId) {
      return;
    }
    int order = Address.read(mainAddress.family(), in.position(8)).compareTo(mainAddress);
    if (order < 0) {
      yieldsUntilNanos = nowNanos + HOLD_NANOS;
    } else if (order > 0) {
      // It may have just started, and works beside us until it hears of us.
      helloDueNanos = Math.min(helloDueNanos, quietUntilNanos);
    }
  }

  /** The hello that is due, if any. */
  @Nullable IpPacket poll(long nowNanos, Address mainAddress, Address source) {
    if (nowNanos < helloDueNanos) {
      return null;
    }
    helloDueNanos = nowNanos + HELLO_NANOS;
    quietUntilNanos = nowNanos + MIN_PAUSE_NANOS;
    Family family = mainAddress.family();
    ByteBuffer hello = ByteBuffer.allocate(HELLO_BYTES).putInt(MAGIC);
    hello.order(ByteOrder.nativeOrder()).putInt(familyCode(family));
    hello.put(mainAddress.toBytes()).put(HELLO_BYTES - 1, (byte) networkId);
    Address allRouters = Address.parse(family == Family.IPV4 ? "224.0.0.2" : "ff02::2");
    return IpPacket.udp(source, allRouters, PORT, TTL, hello.clear());
  }

  private static int familyCode(Family family) {
    return family == Family.IPV4 ? 2 : 10;
  }
}
