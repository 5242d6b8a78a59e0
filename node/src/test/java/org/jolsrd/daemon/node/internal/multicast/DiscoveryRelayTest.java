package org.jolsrd.daemon.node.internal.multicast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule.Service;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule.TtlRule;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiscoveryRelayTest {
  private static final Lan LAN = new Lan("eth1", Address.parse("192.168.1.1"), null);
  private static final Service MDNS = DiscoveryRule.mdns(Family.IPV4);
  private static final Service SSDP = new Service(Address.parse("239.255.255.250"), 1900);

  private long nowNanos;

  private static DiscoveryRule mdns(int networkId) {
    return new DiscoveryRule(
        Set.of("eth1"),
        Set.of(MDNS),
        Set.of(Address.parse("192.168.1.66")),
        5,
        1800 * SECOND,
        TtlRule.MARK,
        false,
        OptionalInt.of(networkId));
  }

  private static DiscoveryRule p2pd(TtlRule ttlRule, boolean hashFilter) {
    return new DiscoveryRule(
        Set.of("eth1"),
        Set.of(SSDP, MDNS),
        Set.of(),
        255,
        180 * SECOND,
        ttlRule,
        hashFilter,
        OptionalInt.empty());
  }

  private static ByteBuffer packet(Service service, String text) {
    return Packets.udp("192.168.1.7", service.address().toString(), service.port(), text);
  }

  private static ByteBuffer withTtl(int ttl, ByteBuffer bytes) {
    Packets.decode(bytes).setTtl(ttl);
    return bytes;
  }

  private final class Router implements DiscoveryRelay.Outputs {
    final List<ByteBuffer> flooded = new ArrayList<>();
    final List<IpPacket> onLan = new ArrayList<>();
    final List<Count> counts = new ArrayList<>();
    final DiscoveryRelay relay =
        new DiscoveryRelay(Family.IPV4, new SplittableRandom(1), this, counts::add);

    Router(int number, DiscoveryRule... rules) {
      relay.setRules(List.of(rules));
      relay.setInterfaces(List.of(LAN), Address.ipv4(0x0A00_0000 + number));
    }

    void hear(ByteBuffer packet) {
      relay.onLanPacket(nowNanos, LAN, Packets.copy(packet));
      relay.onDeadline(nowNanos);
    }

    void receive(ByteBuffer body) {
      relay.onMessage(nowNanos, Packets.copy(body));
    }

    ByteBuffer hello() {
      relay.tick(nowNanos);
      return onLan.remove(0).bytes();
    }

    boolean works() {
      int before = flooded.size();
      hear(packet(MDNS, "at " + nowNanos));
      return flooded.size() > before;
    }

    @Override
    public void flood(int hops, long validityNanos, ByteBuffer body) {
      assertThat(body.remaining() % 4).isZero();
      flooded.add(body);
    }

    @Override
    public void toLan(Lan lan, IpPacket packet) {
      Packets.assertSums(packet.bytes());
      onLan.add(packet);
    }
  }

  @Test
  void mdnsMarksWhatItDeliversAndTakesNothingMarkedOrFiltered() {
    Router router = new Router(1, mdns(1));
    router.receive(packet(MDNS, "from afar"));
    assertThat(router.onLan).extracting(IpPacket::ttl).containsExactly(1);
    router.hear(withTtl(1, packet(MDNS, "marked")));
    router.hear(Packets.udp("192.168.1.66", "224.0.0.251", 5353, "filtered"));
    router.hear(packet(SSDP, "another service"));
    assertThat(router.flooded).isEmpty();
  }

  @Test
  void theMeshCannotSendWhatIsNotConfigured() {
    Router router = new Router(1, mdns(1), p2pd(TtlRule.KEEP, false));
    router.receive(Packets.udp("10.0.0.9", "192.168.1.7", 5353, "a host"));
    router.receive(Packets.udp("10.0.0.9", "224.0.0.251", 1900, "another port"));
    router.receive(Packets.udp("10.0.0.9", "224.0.0.2", RouterElection.PORT, "$REP"));
    router.receive(Packets.udp("fe80::9", "ff02::fb", 5353, "another family"));
    router.receive(packet(SSDP, "TCP").put(9, (byte) 6));
    router.receive(packet(SSDP, "a fragment").putChar(6, (char) 0x2000));
    assertThat(router.onLan).isEmpty();
    assertThat(router.counts).filteredOn(Count.REFUSED::equals).hasSize(6);
  }

  @Test
  void whatBothPluginsWantTravelsOnce() {
    Router router = new Router(1, mdns(1), p2pd(TtlRule.KEEP, false));
    router.hear(packet(MDNS, "out"));
    router.receive(packet(MDNS, "in"));
    assertThat(router.flooded).hasSize(1);
    assertThat(router.onLan).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"false,4", "true,2"})
  void repeatsPassUnlessTheHashFilterIsOn(boolean hashFilter, int passed) {
    Router router = new Router(1, p2pd(TtlRule.KEEP, hashFilter));
    for (; nowNanos < 4 * SECOND; nowNanos += SECOND) {
      router.hear(packet(SSDP, "out"));
      router.receive(packet(SSDP, "in"));
    }
    assertThat(router.flooded).hasSize(passed);
    assertThat(router.onLan).hasSize(passed);
  }

  @Test
  void theTtlIsLoweredOnRequest() {
    Router router = new Router(1, p2pd(TtlRule.DECREMENT, false));
    router.hear(withTtl(1, packet(SSDP, "spent")));
    router.hear(withTtl(2, packet(SSDP, "good")));
    assertThat(Packets.decode(Iterables.getOnlyElement(router.flooded)).bytes())
        .isEqualTo(withTtl(1, packet(SSDP, "good")));
  }

  @Test
  void twoRoutersOnOneLanDoNotPassADatagramBackAndForth() {
    Router first = new Router(1, p2pd(TtlRule.KEEP, false));
    Router second = new Router(2, p2pd(TtlRule.KEEP, false));
    first.receive(packet(SSDP, "from afar"));
    second.hear(first.onLan.get(0).bytes());
    nowNanos += 4 * SECOND;
    second.receive(packet(SSDP, "from afar"));
    assertThat(second.onLan).isEmpty();
    first.hear(packet(SSDP, "from afar"));
    assertThat(first.flooded).isEmpty();
  }

  @Test
  void aFloodIsPacedAndItsExcessCounted() {
    Router router = new Router(1, p2pd(TtlRule.KEEP, false));
    IntStream.range(0, 1000).forEach(i -> router.hear(packet(SSDP, "number " + i)));
    assertThat(router.flooded).hasSize(DiscoveryRelay.BURST);
    while (router.relay.nextDeadlineNanos() != NEVER) {
      nowNanos = router.relay.nextDeadlineNanos();
      router.relay.onDeadline(nowNanos);
    }
    assertThat(nowNanos).isEqualTo(DiscoveryRelay.MAX_WAITING * DiscoveryRelay.INTERVAL_NANOS);
    assertThat(router.flooded).hasSize(DiscoveryRelay.BURST + DiscoveryRelay.MAX_WAITING);
    assertThat(router.counts)
        .filteredOn(Count.QUEUE_DROPS::equals)
        .hasSize(1000 - router.flooded.size());
  }

  @Test
  void aDatagramThatStockRelaysWouldLoseIsCounted() {
    Router router = new Router(1, mdns(1));
    router.hear(packet(MDNS, "x".repeat(1456 - 28)));
    router.hear(packet(MDNS, "x".repeat(1457 - 28)));
    assertThat(router.counts).containsExactly(Count.CAPTURED, Count.OVERSIZED);
  }

  @Test
  void theLowestAddressOfANetworkWorksUntilItFallsSilent() {
    Router low = new Router(1, mdns(1));
    Router high = new Router(2, mdns(1));
    Router apart = new Router(3, mdns(2));
    low.hello();
    nowNanos += 2 * SECOND;
    low.hear(high.hello());
    ByteBuffer answer = low.onLan.remove(0).bytes();
    assertThat(HexFormat.of().formatHex(Packets.copy(Packets.decode(answer).udpPayload()).array()))
        .as("as recorded from olsrd on a little-endian node")
        .isEqualTo("24524550" + "02000000" + "0a000001" + "00".repeat(12) + "01");
    high.hear(answer);
    apart.hear(answer);
    high.receive(packet(MDNS, "from afar"));
    assertThat(high.onLan).isEmpty();
    assertThat(List.of(low.works(), high.works(), apart.works()))
        .containsExactly(true, false, true);
    nowNanos += RouterElection.HOLD_NANOS - 1;
    assertThat(high.works()).isFalse();
    nowNanos++;
    assertThat(high.works()).isTrue();
  }
}
