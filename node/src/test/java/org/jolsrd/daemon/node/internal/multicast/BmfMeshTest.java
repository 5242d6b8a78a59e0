package org.jolsrd.daemon.node.internal.multicast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.net.Address;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Floods random meshes in virtual time, with copies overtaking each other. */
class BmfMeshTest {
  private record Arrival(long nanos, int from, int to, ByteBuffer payload) {}

  private final PriorityQueue<Arrival> air =
      new PriorityQueue<>(Comparator.comparingLong(Arrival::nanos));
  private final List<BmfForwarder> nodes = new ArrayList<>();
  private final List<String> delivered = new ArrayList<>();
  private SplittableRandom random;

  /** 0 where there is no link. */
  private int[][] costs;

  private long nowNanos;

  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  private static Address address(int node) {
    return Address.ipv4(0x0A00_0001 + node);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachPacketReachesEachNodeExactlyOnce(int seed) {
    random = new SplittableRandom(seed);
    int size = random.nextInt(4, 16);
    costs = new int[size][size];
    for (int i = 0; i < size + seed % 3 * size / 2; i++) {
      int a = i % size;
      int b = i < size ? (a + 1) % size : (a + random.nextInt(1, size)) % size;
      costs[a][b] = random.nextInt(1024, 4096);
      costs[b][a] = costs[a][b];
    }
    for (int node = 0; node < size; node++) {
      nodes.add(forwarder(node));
    }
    List<String> expected = new ArrayList<>();
    for (int source = 0; source < size; source++) {
      String text = "from" + source;
      nodes
          .get(source)
          .onHostPacket(nowNanos, Packets.udp(address(source).toString(), "239.1.2.3", 9, text));
      for (int node = 0; node < size; node++) {
        if (node != source) {
          expected.add(node + ": 239.1.2.3 9 " + text);
        }
      }
    }
    for (Arrival next = air.poll(); next != null; next = air.poll()) {
      nowNanos = next.nanos;
      assertThat(nowNanos)
          .as("the time at which the flood is still going")
          .isLessThan(BmfForwarder.HOLD_NANOS);
      nodes.get(next.to).onEncapsulated(nowNanos, address(next.from), next.payload);
    }
    assertThat(delivered).containsExactlyInAnyOrderElementsOf(expected);
  }

  private IntStream neighbors(int node) {
    return IntStream.range(0, costs.length).filter(other -> costs[node][other] > 0);
  }

  /** A node chooses each neighbour that is a cheaper way to some third node, or the only one. */
  private boolean selects(int node, int relay) {
    return neighbors(relay)
        .anyMatch(
            third ->
                third != node
                    && (costs[node][third] == 0
                        || costs[node][relay] + costs[relay][third] < costs[node][third]));
  }

  private BmfForwarder forwarder(int node) {
    BmfForwarder forwarder =
        new BmfForwarder(
            new BmfSettings(true, false, random.nextInt(4), random.nextInt(1, 3), 698),
            random,
            new BmfForwarder.Outputs() {
              @Override
              public void toMesh(String interfaceName, Address neighbor, ByteBuffer payload) {
                neighbors(node)
                    .filter(other -> neighbor == null || neighbor.equals(address(other)))
                    .forEach(
                        other ->
                            air.add(
                                new Arrival(
                                    nowNanos + random.nextLong(100 * MILLISECOND),
                                    node,
                                    other,
                                    Packets.copy(payload))));
              }

              @Override
              public void toLan(Lan lan, IpPacket packet) {
                throw new AssertionError("there is no LAN");
              }

              @Override
              public void toHost(IpPacket packet) {
                delivered.add(node + ": " + Packets.describe(packet));
              }
            },
            count -> {});
    forwarder.setInterfaces(List.of(), address(node));
    forwarder.setNeighbors(
        neighbors(node)
            .mapToObj(
                other ->
                    new Adjacency(
                        address(other),
                        List.of(address(other)),
                        selects(other, node),
                        "wlan0",
                        address(other),
                        costs[node][other],
                        neighbors(other)
                            .boxed()
                            .collect(
                                Collectors.toMap(
                                    BmfMeshTest::address, third -> costs[other][third]))))
            .toList());
    return forwarder;
  }
}
