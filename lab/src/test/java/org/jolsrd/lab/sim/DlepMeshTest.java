package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jolsrd.dlep.internal.ConnectionPoint;
import org.jolsrd.dlep.internal.Destination;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.RadioLink;
import org.junit.jupiter.api.Test;

/** Whole nodes on one bridged network, whose radios name the far radio: node N's is 100 + N. */
class DlepMeshTest {
  private final Timeline timeline = new Timeline();
  private final List<VirtualNode> nodes = new ArrayList<>();

  /** By node, then by the far node. A node without an entry has no session. */
  private final Map<Integer, Map<Integer, Destination>> stations = new HashMap<>();

  private final Set<Integer> cut = new HashSet<>();

  private void start(int size) {
    for (int i = 0; i < size; i++) {
      VirtualNode node = new VirtualNode(i, timeline, this::broadcast);
      nodes.add(node);
      node.start(
          VirtualNode.config("", "Dlep yes"), UnaryOperator.identity(), new SplittableRandom(i));
      timeline.every(SECOND, () -> node.reportDlep(radios(node.index())));
    }
  }

  private void broadcast(VirtualNode from, ByteBuffer packet) {
    for (VirtualNode to : nodes) {
      if (to != from && !cut.contains(1 << to.index() | 1 << from.index())) {
        timeline.after(MILLISECOND, () -> to.receive(from.index(), packet.duplicate()));
      }
    }
  }

  private List<Radio> radios(int node) {
    return !stations.containsKey(node)
        ? List.of()
        : List.of(
            new Radio(
                new ConnectionPoint(Address.parse("fe80::1"), 854),
                new MacAddress(200 + node),
                "",
                null,
                List.copyOf(stations.get(node).values())));
  }

  private void set(int from, int to, int mbps, Long frames, Long retries) {
    stations
        .computeIfAbsent(from, unused -> new TreeMap<>())
        .put(
            to,
            new Destination(
                new MacAddress(100 + to),
                Set.of(),
                1000 * mbps,
                1000 * mbps,
                -70,
                null,
                frames,
                retries,
                null));
  }

  private void link(int a, int b, int mbps) {
    set(a, b, mbps, null, null);
    set(b, a, mbps, null, null);
  }

  private void triangle(int directMbps) {
    link(0, 1, directMbps);
    link(0, 2, 130);
    link(1, 2, 130);
    start(3);
    timeline.run(30 * SECOND);
  }

  private RadioLink radioLink(int from, int to) {
    return nodes.get(from).snapshot().radioLinks().entrySet().stream()
        .filter(entry -> entry.getKey().remote().equals(VirtualNode.address(to)))
        .map(Map.Entry::getValue)
        .findAny()
        .orElse(null);
  }

  @Test
  void trafficLeavesASlowLinkAndALostSessionLeavesReception() {
    triangle(6);
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(2);
    assertThat(radioLink(0, 1).snrDb()).isEqualTo(25);
    stations.clear();
    timeline.run(10 * SECOND);
    assertThat(radioLink(0, 1)).isNull();
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(1);
  }

  @Test
  void aDestinationDownMovesTheRouteBeforeABeaconIsMissed() {
    triangle(130);
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(1);
    cut.add(0b11);
    stations.get(0).remove(1);
    nodes
        .get(0)
        .drive(
            node ->
                node.dlep()
                    .onDown(timeline.nowNanos(), VirtualNode.INTERFACE, new MacAddress(101)));
    timeline.run(20 * MILLISECOND);
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(2);
    timeline.run(20 * SECOND);
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(2);
    cut.clear();
    link(0, 1, 130);
    timeline.run(60 * SECOND);
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(1);
  }

  @Test
  void aNeighbourThatIsStillHeardIsNotCutOffByAWrongDestinationDown() {
    link(0, 1, 54);
    start(2);
    timeline.run(30 * SECOND);
    stations.get(0).clear();
    nodes
        .get(0)
        .drive(
            node ->
                node.dlep()
                    .onDown(timeline.nowNanos(), VirtualNode.INTERFACE, new MacAddress(101)));
    timeline.run(5 * SECOND);
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(1);
  }

  @Test
  void retriesPriceABusyLinkAndANewRateAnIdleOne() {
    triangle(54);
    for (long frames = 100; frames <= 1000; frames += 100) {
      set(0, 1, 54, frames, 3 * frames);
      timeline.run(SECOND);
    }
    assertThat(radioLink(0, 1).transmission().delivery()).isCloseTo(0.25, within(0.01));
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(2);
    set(0, 1, 130, 1000L, 3000L);
    timeline.run(10 * SECOND);
    assertThat(radioLink(0, 1).transmission()).isEqualTo(new Transmission(Rate.ofMbps(130), 0.9));
    assertThat(nodes.get(0).nextHop(1)).isEqualTo(1);
  }

  @Test
  void anAccessPointGetsTheRateOfEachStationUnaided() {
    int[] mbps = {0, 6, 24, 24};
    IntStream.range(1, 4).forEach(station -> link(0, station, mbps[station]));
    start(4);
    timeline.run(20 * SECOND);
    for (int station = 1; station < 4; station++) {
      assertThat(radioLink(0, station).transmission().rate()).isEqualTo(Rate.ofMbps(mbps[station]));
      assertThat(radioLink(station, 0).transmission().rate()).isEqualTo(Rate.ofMbps(mbps[station]));
    }
    assertThat(radioLink(1, 2).mac()).as("through the access point").isEqualTo(new MacAddress(100));
  }
}
