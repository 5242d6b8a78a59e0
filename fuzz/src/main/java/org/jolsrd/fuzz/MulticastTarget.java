package org.jolsrd.fuzz;

import static com.google.common.base.Verify.verify;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jolsrd.daemon.node.internal.multicast.BmfForwarder;
import org.jolsrd.daemon.node.internal.multicast.BmfPacket;
import org.jolsrd.daemon.node.internal.multicast.BmfSettings;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRelay;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule;
import org.jolsrd.daemon.node.internal.multicast.IpPacket;
import org.jolsrd.daemon.node.internal.multicast.Lan;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * Gives the input to every door of bmf, mdns and p2pd. Beside not failing, they must send nothing
 * onto a LAN that is not for the configured groups and ports, which is judged from the bytes.
 */
final class MulticastTarget implements BmfForwarder.Outputs {
  private static final Address NEIGHBOR = Address.parse("10.0.0.2");
  private static final Address OTHER_NEIGHBOR = Address.parse("10.0.0.3");
  private static final List<DiscoveryRule.Service> SERVICES =
      Stream.of(Family.values()).map(DiscoveryRule::mdns).toList();
  private static final Address BROADCAST = Address.parse("192.168.1.255");
  private static final Lan LAN = new Lan("eth1", null, BROADCAST);

  private MulticastTarget() {}

  static void run(byte[] input) {
    bmf(forwarder -> forwarder.onHostPacket(0, copy(input)));
    bmf(forwarder -> forwarder.onLanPacket(0, LAN, copy(input)));
    bmf(forwarder -> forwarder.onMeshPacket(0, BROADCAST, copy(input)));
    bmf(forwarder -> forwarder.onOverheard(0, copy(input)));
    bmf(forwarder -> forwarder.onEncapsulated(0, NEIGHBOR, copy(input)));
    ByteBuffer wrapped =
        ByteBuffer.allocate(8 + input.length).putLong(0x0106L << 48).put(input).flip();
    bmf(forwarder -> forwarder.onEncapsulated(0, NEIGHBOR, wrapped));
    for (DiscoveryRule.Service service : SERVICES) {
      for (DiscoveryRule.TtlRule ttlRule : DiscoveryRule.TtlRule.values()) {
        discovery(service, ttlRule).onMessage(0, copy(input));
        DiscoveryRelay relay = discovery(service, ttlRule);
        relay.onLanPacket(0, LAN, copy(input));
        relay.onDeadline(0);
      }
    }
  }

  private static ByteBuffer copy(byte[] input) {
    return ByteBuffer.wrap(input.clone());
  }

  private static void bmf(Consumer<BmfForwarder> door) {
    BmfForwarder forwarder =
        new BmfForwarder(
            new BmfSettings(true, false, 2, 1, 698),
            new SplittableRandom(1),
            new MulticastTarget(),
            count -> {});
    forwarder.setInterfaces(List.of(LAN), BROADCAST);
    forwarder.setNeighbors(
        Stream.of(NEIGHBOR, OTHER_NEIGHBOR)
            .map(
                each ->
                    new Adjacency(
                        each, List.of(each), true, "wlan0", each, Metric.UNIT_COST, Map.of()))
            .toList());
    door.accept(forwarder);
  }

  @Override
  public void toMesh(String interfaceName, @Nullable Address neighbor, ByteBuffer payload) {
    verify(
        payload.remaining() <= BmfPacket.MAX_BYTES
            && payload.remaining() == 8 + payload.getChar(10));
  }

  @Override
  public void toLan(Lan lan, IpPacket packet) {
    toHost(packet);
  }

  @Override
  public void toHost(IpPacket packet) {
    ByteBuffer bytes = packet.bytes();
    Address destination = Address.ipv4(bytes.getInt(16));
    verify(bytes.get(0) >> 4 == 4 && (destination.isMulticast() || destination.equals(BROADCAST)));
    if (bytes.get(9) == 17 && (bytes.getChar(6) & 0x1FFF) == 0) {
      int port = bytes.getChar(4 * (bytes.get(0) & 15) + 2);
      verify(port != 698 && port != BmfPacket.PORT);
    }
  }

  private static DiscoveryRelay discovery(
      DiscoveryRule.Service service, DiscoveryRule.TtlRule ttlRule) {
    Family family = service.address().family();
    DiscoveryRelay relay =
        new DiscoveryRelay(
            family,
            new SplittableRandom(1),
            new DiscoveryRelay.Outputs() {
              @Override
              public void flood(int hops, long validityNanos, ByteBuffer body) {
                verify(
                    body.remaining() % 4 == 0
                        && Packet.HEADER_BYTES + Message.headerBytes(family) + body.remaining()
                            <= family.maxPacketBytes(1500));
                verifyService(service, body);
              }

              @Override
              public void toLan(Lan lan, IpPacket packet) {
                // Our own hello of the election is the only other thing.
                if (!packet.source().equals(Address.mask(family, 1)) || packet.port() != 5354) {
                  verifyService(service, packet.bytes());
                }
              }
            },
            count -> {});
    relay.setRules(
        List.of(
            new DiscoveryRule(
                Set.of(LAN.name()),
                Set.of(service),
                Set.of(),
                255,
                SECOND,
                ttlRule,
                true,
                OptionalInt.of(1))));
    relay.setInterfaces(List.of(LAN), Address.mask(family, 1));
    return relay;
  }

  private static void verifyService(DiscoveryRule.Service service, ByteBuffer bytes) {
    Family family = service.address().family();
    boolean ipv4 = family == Family.IPV4;
    verify(bytes.get(0) >> 4 == (ipv4 ? 4 : 6) && bytes.get(ipv4 ? 9 : 6) == 17);
    verify(
        Address.read(family, bytes.duplicate().position(ipv4 ? 16 : 24)).equals(service.address()));
    verify(bytes.getChar((ipv4 ? 4 * (bytes.get(0) & 15) : 40) + 2) == service.port());
  }
}
