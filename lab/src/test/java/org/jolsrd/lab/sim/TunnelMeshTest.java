package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.daemon.node.internal.PriceSource;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.Metric;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fixed rates, port speeds and round trips, in a ring of four: 0 reaches 3 through 1 or 2. */
class TunnelMeshTest implements VirtualNode.Medium {
  private final Timeline timeline = new Timeline();
  private final List<VirtualNode> nodes = new ArrayList<>();
  private final Map<Set<Integer>, Long> rttMillis =
      new HashMap<>(Map.of(Set.of(0, 1), 1L, Set.of(0, 2), 1L, Set.of(1, 3), 1L, Set.of(2, 3), 1L));
  private SplittableRandom random = new SplittableRandom(1);
  private boolean noisy;

  @Override
  public void broadcast(VirtualNode from, ByteBuffer packet) {
    for (VirtualNode to : nodes) {
      Long millis = to == from ? null : rttMillis.get(Set.of(from.index(), to.index()));
      if (millis != null) {
        // Up to 10 ms of jitter each way, and one packet in 200 held up for 300 ms.
        long noiseMillis = !noisy ? 0 : random.nextInt(200) == 0 ? 300 : random.nextInt(11);
        timeline.after(
            (millis + 2 * noiseMillis) * MILLISECOND / 2, () -> to.receive(from.index(), packet));
      }
    }
  }

  private void start(String... perInterface) {
    for (int i = 0; i < 4; i++) {
      nodes.add(new VirtualNode(i, timeline, this));
      String line = i < perInterface.length ? perInterface[i] : "";
      boolean stock = line.equals("stock");
      nodes
          .get(i)
          .start(
              VirtualNode.config(stock ? "LinkQualityAlgorithm etx_ff" : "", stock ? "" : line),
              UnaryOperator.identity(),
              random.split());
    }
    timeline.run(60 * SECOND);
  }

  private void reload(int index, String global, String perInterface) {
    nodes
        .get(index)
        .drive(
            node ->
                node.reconfigure(timeline.nowNanos(), VirtualNode.config(global, perInterface)));
    timeline.run(30 * SECOND);
  }

  private double cost(int from, int to) {
    return nodes.get(from).snapshot().router().links().stream()
            .filter(link -> link.remote().equals(VirtualNode.address(to)))
            .findAny()
            .orElseThrow()
            .cost()
        / (double) Metric.UNIT_COST;
  }

  private PriceSource source(int from, int to) {
    return nodes
        .get(from)
        .snapshot()
        .reference()
        .prices()
        .get(new Price.Link(VirtualNode.INTERFACE, VirtualNode.address(to)))
        .source();
  }

  @Test
  void oneLineMakesALinkABackupInBothDirectionsUntilItIsTakenOut() {
    start("FixedRate 10.0.0.2 0.5");
    assertThat(List.of(cost(0, 1), cost(1, 0))).allMatch(cost -> cost > 104);
    assertThat(List.of(source(0, 1), source(1, 0), source(2, 0)))
        .containsExactly(PriceSource.FIXED_RATE, PriceSource.NEIGHBOR, PriceSource.RECEPTION);
    assertThat(List.of(nodes.get(0).nextHop(1), nodes.get(1).nextHop(0))).containsExactly(2, 3);

    rttMillis.remove(Set.of(2, 3));
    timeline.run(10 * SECOND);
    assertThat(List.of(nodes.get(0).nextHop(3), nodes.get(1).nextHop(2))).containsExactly(1, 0);

    reload(0, "", "");
    assertThat(cost(1, 0)).isEqualTo(1);
  }

  @Test
  void aPeerWithoutBeaconsLeavesItsHalfOfTheCostAtOne() {
    start("FixedRate 10.0.0.2 0.5 RttPenalty yes", "stock");
    assertThat(List.of(cost(0, 1), cost(1, 0))).allMatch(cost -> Math.abs(cost - 10.2) < 0.01);
  }

  @Test
  void eachEndKeepsItsOwnRateAndNoneIsRaisedAboveItsPorts() {
    start("FixedRate 24", "FixedRate 10.0.0.1 6");
    nodes.get(2).drive(node -> node.onPortSpeed(VirtualNode.INTERFACE, Rate.ofMbps(10)));
    timeline.run(30 * SECOND);
    assertThat(cost(0, 1)).isCloseTo(54 / Math.sqrt(24 * 6), within(0.05));
    assertThat(cost(0, 2)).isCloseTo(54 / Math.sqrt(24 * 10), within(0.05));
    assertThat(source(2, 0)).isEqualTo(PriceSource.PORT_SPEED);
    reload(0, "", "FixedRate 6");
    assertThat(source(2, 0)).isEqualTo(PriceSource.NEIGHBOR);
  }

  @Test
  void aSlowPortIsAvoidedAndAFastOneAsksForNoHigherReferenceRate() {
    start();
    nodes.get(1).drive(node -> node.onPortSpeed(VirtualNode.INTERFACE, Rate.ofMbps(100)));
    nodes.get(2).drive(node -> node.onPortSpeed(VirtualNode.INTERFACE, Rate.ofMbps(1000)));
    timeline.run(30 * SECOND);
    assertThat(List.of(cost(0, 1), cost(0, 2))).containsOnly(1.0);
    assertThat(nodes.get(2).snapshot().reference().links()).isEmpty();
    reload(3, "ReferenceRate 1000", "");
    assertThat(nodes.get(0).nextHop(3)).isEqualTo(2);
  }

  @Test
  void theNearTunnelWinsInBothDirectionsAndTheFarOnesCostIsBounded() {
    rttMillis.put(Set.of(0, 1), 400L);
    rttMillis.put(Set.of(0, 2), 65L);
    start("RttPenalty yes");
    assertThat(cost(1, 0)).isCloseTo(2.5, within(0.03));
    assertThat(cost(2, 0)).isCloseTo(1.75, within(0.03));
    assertThat(List.of(nodes.get(0).nextHop(3), nodes.get(3).nextHop(0))).containsOnly(2);

    rttMillis.put(Set.of(0, 1), 20L);
    timeline.run(30 * SECOND);
    assertThat(List.of(nodes.get(0).nextHop(3), nodes.get(3).nextHop(0))).containsOnly(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void jitterHardlyMovesARouteBetweenEqualTunnels(long seed) {
    random = new SplittableRandom(seed);
    noisy = true;
    rttMillis.put(Set.of(0, 1), 40L);
    rttMillis.put(Set.of(0, 2), 40L);
    start("RttPenalty yes");
    // The last small steps of the first estimates are flooded late.
    timeline.run(120 * SECOND);
    long before = nodes.get(0).routeChanges();
    timeline.run(600 * SECOND);
    assertThat(nodes.get(0).routeChanges() - before).isLessThanOrEqualTo(2);
  }
}
