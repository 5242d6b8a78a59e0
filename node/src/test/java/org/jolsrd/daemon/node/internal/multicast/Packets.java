package org.jolsrd.daemon.node.internal.multicast;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;

/** Packets for the tests, and a checksum that shares no code with the product's. */
final class Packets {
  private Packets() {}

  static ByteBuffer udp(String source, String destination, int port, String text) {
    return IpPacket.udp(
            Address.parse(source),
            Address.parse(destination),
            port,
            64,
            ByteBuffer.wrap(text.getBytes(US_ASCII)))
        .bytes();
  }

  static ByteBuffer copy(ByteBuffer bytes) {
    return ByteBuffer.allocate(bytes.remaining()).put(bytes.duplicate()).flip();
  }

  static IpPacket decode(ByteBuffer bytes) {
    try {
      return IpPacket.decode(bytes);
    } catch (MalformedException e) {
      throw new AssertionError(e);
    }
  }

  static ByteBuffer encapsulated(ByteBuffer bytes) {
    return BmfPacket.encode(decode(bytes), ByteBuffer.allocate(BmfPacket.MAX_BYTES));
  }

  /** Such as "239.1.2.3 5000 hello". */
  static String describe(IpPacket packet) {
    assertSums(packet.bytes());
    return packet.destination() + " " + packet.port() + " " + US_ASCII.decode(packet.udpPayload());
  }

  static void assertSums(ByteBuffer udp) {
    boolean ipv4 = udp.get(0) >> 4 == 4;
    int header = ipv4 ? 20 : 40;
    if (ipv4) {
      assertThat(sum(udp, 0, header) % 0xFFFF).as("the header's sum").isZero();
    }
    assertThat((pseudoSum(udp) + sum(udp, header, udp.limit())) % 0xFFFF).as("UDP's sum").isZero();
  }

  static int pseudoSum(ByteBuffer udp) {
    return udp.get(0) >> 4 == 4
        ? sum(udp, 12, 20) + 17 + udp.limit() - 20
        : sum(udp, 8, 40) + 17 + udp.limit() - 40;
  }

  private static int sum(ByteBuffer bytes, int from, int to) {
    return IntStream.range(from, to)
        .map(at -> (bytes.get(at) & 0xFF) << (at % 2 == 0 ? 8 : 0))
        .sum();
  }
}
