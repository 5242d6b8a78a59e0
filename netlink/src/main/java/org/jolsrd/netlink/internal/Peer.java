package org.jolsrd.netlink.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/**
 * One end of a UDP or TCP exchange.
 *
 * @param interfaceIndex the scope of a link-local IPv6 address, or else 0
 */
@SuppressWarnings("ByteBufferBackingArray") // C.struct allocates.
public record Peer(Address address, int port, int interfaceIndex) {
  /** The size of a sockaddr_in6, which Linux also takes for a sockaddr_in. */
  static final int BYTES = 28;

  static final int AF_INET = 2;
  static final int AF_INET6 = 10;

  public Peer(Address address, int port) {
    this(address, port, 0);
  }

  /** From a sockaddr in a buffer of the processor's order. A mapped IPv4 address becomes IPv4. */
  static Peer read(ByteBuffer struct, int at) {
    int port = (int) networkOrder(struct, at + 2, 2);
    if (struct.getShort(at) == AF_INET) {
      return new Peer(Address.ipv4((int) networkOrder(struct, at + 4, 4)), port);
    }
    long high = networkOrder(struct, at + 8, 8);
    long low = networkOrder(struct, at + 16, 8);
    return high == 0 && low >>> 32 == 0xFFFF
        ? new Peer(Address.ipv4((int) low), port)
        : new Peer(new Address(Family.IPV6, high, low), port, struct.getInt(at + 24));
  }

  private static long networkOrder(ByteBuffer struct, int at, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << 8 | (struct.get(at + i) & 0xFF);
    }
    return value;
  }

  byte[] toSockaddr() {
    boolean ipv4 = address.family() == Family.IPV4;
    ByteBuffer struct = C.struct(BYTES).putShort((short) (ipv4 ? AF_INET : AF_INET6));
    struct.putInt(24, ipv4 ? 0 : interfaceIndex).order(ByteOrder.BIG_ENDIAN).putShort((short) port);
    address.write(struct.position(ipv4 ? 4 : 8));
    return struct.array();
  }
}
