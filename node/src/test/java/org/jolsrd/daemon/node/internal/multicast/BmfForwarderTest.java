package org.jolsrd.daemon.node.internal.multicast;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.net.Address;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BmfForwarderTest {
  private static final BmfSettings DEFAULTS = new BmfSettings(true, false, 2, 1, 698);
  private static final Lan LAN = new Lan("eth1", null, Address.parse("192.168.1.255"));

  private final List<String> sent = new ArrayList<>();
  private final List<Count> counts = new ArrayList<>();
  private BmfForwarder forwarder;

  private static Address node(int number) {
    return Address.ipv4(0x0A00_0000 + number);
  }

  private static Adjacency neighbor(
      int number, boolean selector, int cost, Map<Address, Integer> onward) {
    return new Adjacency(
        node(number), List.of(node(number)), selector, "wlan0", node(number), cost, onward);
  }

  /** This is node 1. Node 2 has chosen it as a relay, and the others have not. */
  private void start(BmfSettings settings, int neighbors) {
    forwarder =
        new BmfForwarder(
            settings,
            new SplittableRandom(1),
            new BmfForwarder.Outputs() {
              @Override
              public void toMesh(String interfaceName, Address neighbor, ByteBuffer payload) {
                sent.add(neighbor == null ? "broadcast" : neighbor.toString());
              }

              @Override
              public void toLan(Lan lan, IpPacket packet) {
                sent.add(lan.name() + " " + Packets.describe(packet));
              }

              @Override
              public void toHost(IpPacket packet) {
                sent.add("host " + Packets.describe(packet));
              }
            },
            counts::add);
    forwarder.setInterfaces(List.of(LAN), node(1));
    forwarder.setNeighbors(
        IntStream.range(2, 2 + neighbors)
            .mapToObj(i -> neighbor(i, i == 2, 2000 - i, Map.of()))
            .toList());
  }

  private static ByteBuffer packet(String destination, int port) {
    return Packets.udp("10.0.0.99", destination, port, "x");
  }

  private void receive(int from, ByteBuffer packet) {
    forwarder.onEncapsulated(0, node(from), Packets.encapsulated(packet));
  }

  @ParameterizedTest
  @CsvSource({
    "false,2,1,2,10.0.0.3 10.0.0.2",
    "false,2,1,3,broadcast",
    "false,0,2,1,broadcast broadcast",
    "true,2,1,3,10.0.0.4"
  })
  void fewNeighborsGetUnicastsAndManyABroadcast(
      boolean promiscuous, int limit, int repeats, int neighbors, String expected) {
    start(new BmfSettings(true, promiscuous, limit, repeats, 698), neighbors);
    forwarder.onLanPacket(0, LAN, packet("239.1.2.3", 9));
    assertThat(String.join(" ", sent)).isEqualTo(expected);
  }

  @Test
  void theFirstCopyIsDeliveredAndTheFirstFromASelectorIsRelayed() {
    start(DEFAULTS, 2);
    receive(3, packet("239.1.2.3", 9));
    assertThat(sent).containsExactly("host 239.1.2.3 9 x", "eth1 239.1.2.3 9 x");
    sent.clear();
    receive(2, packet("239.1.2.3", 9));
    receive(2, packet("239.1.2.3", 9));
    assertThat(sent).containsExactly("10.0.0.3");
  }

  @Test
  void aNeighborThatTheForwarderReachesMoreCheaplyIsLeftOut() {
    start(DEFAULTS, 0);
    forwarder.setNeighbors(
        List.of(
            neighbor(2, true, 1024, Map.of(node(3), 2000, node(4), 2100)),
            neighbor(3, false, 1024, Map.of()),
            neighbor(4, false, 1024, Map.of()),
            neighbor(5, false, Metric.INFINITE_COST, Map.of())));
    receive(2, packet("239.1.2.3", 9));
    assertThat(sent).filteredOn(each -> each.startsWith("10.")).containsExactly("10.0.0.4");
  }

  @Test
  void anOverheardPacketIsNotSentToItsAddresseeAgain() {
    start(new BmfSettings(true, true, 2, 1, 698), 3);
    forwarder.onOverheard(
        0,
        IpPacket.udp(
                node(2), node(4), BmfPacket.PORT, 64, Packets.encapsulated(packet("239.1.2.3", 9)))
            .bytes());
    assertThat(sent).containsExactly("10.0.0.3", "host 239.1.2.3 9 x", "eth1 239.1.2.3 9 x");
  }

  @Test
  void aPlainPacketOnTheMeshIsFloodedUnlessItsSenderHasOtherRelays() {
    start(DEFAULTS, 2);
    forwarder.onMeshPacket(0, node(255), Packets.udp("10.0.0.3", "239.1.2.3", 9, "a"));
    forwarder.onMeshPacket(0, node(255), Packets.udp("10.0.0.2", "239.1.2.3", 9, "b"));
    forwarder.onMeshPacket(
        0, node(255), Packets.udp("10.0.0.2", "10.0.0.255", 9, "c").putChar(6, (char) 185));
    assertThat(sent).containsExactly("eth1 239.1.2.3 9 a", "10.0.0.3", "eth1 239.1.2.3 9 b");
  }

  @Test
  void whateverIsNotForAGroupBecomesEachSubnetsBroadcastAndItsEchoIsKnown() {
    start(DEFAULTS, 2);
    receive(3, packet("192.168.1.7", 9));
    forwarder.onLanPacket(0, LAN, packet("192.168.1.255", 9));
    assertThat(sent).containsExactly("host 10.0.0.1 9 x", "eth1 192.168.1.255 9 x");
    assertThat(counts).containsExactly(Count.RECEIVED, Count.DUPLICATES);
  }

  @Test
  void theMeshCannotSendWhatIsNotConfigured() {
    start(new BmfSettings(false, false, 2, 1, 698), 2);
    receive(3, packet("192.168.1.255", 9));
    receive(2, packet("192.168.1.7", 80).put(9, (byte) 6));
    receive(2, packet("239.1.2.3", 698));
    receive(2, packet("239.1.2.3", BmfPacket.PORT));
    receive(77, packet("239.1.2.3", 9));
    receive(2, Packets.udp("fe80::1", "ff02::1", 9, "x"));
    assertThat(sent).isEmpty();
    assertThat(counts)
        .filteredOn(count -> count != Count.RECEIVED)
        .containsExactly(
            Count.REFUSED,
            Count.REFUSED,
            Count.REFUSED,
            Count.REFUSED,
            Count.REFUSED,
            Count.MALFORMED);
  }

  @Test
  void onlyGroupsAndTheSubnetsOwnBroadcastsLeaveALan() {
    start(DEFAULTS, 1);
    for (String destination : List.of("255.255.255.255", "192.168.2.255", "192.168.1.7")) {
      forwarder.onLanPacket(0, LAN, packet(destination, 67));
    }
    forwarder.onLanPacket(0, LAN, Packets.udp("192.168.1.7", "239.1.2.3", 9, "x".repeat(2020)));
    assertThat(sent).isEmpty();
    assertThat(counts).containsExactly(Count.OVERSIZED);
    forwarder.onLanPacket(0, LAN, packet("192.168.1.255", 9));
    assertThat(sent).containsExactly("10.0.0.2");
  }
}
