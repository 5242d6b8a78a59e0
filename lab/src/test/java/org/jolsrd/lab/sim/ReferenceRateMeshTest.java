package org.jolsrd.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.node.NodeSnapshot;
import org.jolsrd.daemon.node.internal.ReferenceMemory;
import org.jolsrd.daemon.node.internal.ReferenceMessage;
import org.jolsrd.daemon.node.internal.ReferenceRate;
import org.jolsrd.daemon.node.internal.ReferenceState.Source;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference rate on whole nodes, over a ring that loses, copies and reorders packets. */
class ReferenceRateMeshTest implements VirtualNode.Medium {
  private static final int SIZE = 6;
  private static final String FAST = "ReferenceRate 867";
  private static final long VALIDITY_SECONDS = ReferenceRate.VALIDITY_NANOS / SECOND;

  private final Timeline timeline = new Timeline();
  private final List<VirtualNode> nodes = new ArrayList<>();
  private final Set<Integer> cutOff = new HashSet<>();
  private final int[] originated = new int[SIZE];
  private SplittableRandom random;
  private double loss = 0.1;

  /** The first nodes get these lines, and the others none. */
  private void start(long seed, String... globals) {
    random = new SplittableRandom(seed);
    for (int i = 0; i < SIZE; i++) {
      nodes.add(new VirtualNode(i, timeline, this));
      boot(i, i < globals.length ? globals[i] : "");
    }
    run(40);
  }

  private static Config config(String global) {
    return VirtualNode.config(global, "FixedRate 216.75");
  }

  private void boot(int index, String global) {
    nodes.get(index).start(config(global), UnaryOperator.identity(), random.split());
  }

  /** As a new process that finds its predecessor's checkpoint. */
  private void restart(int index, String global) {
    List<ReferenceMemory> memory = new ArrayList<>();
    nodes.get(index).drive(node -> memory.add(node.referenceMemory(timeline.nowNanos())));
    boot(index, global);
    nodes.get(index).drive(node -> node.resumeReference(timeline.nowNanos(), memory.get(0), 0));
  }

  private void reload(int index, String global) {
    nodes.get(index).drive(node -> node.reconfigure(timeline.nowNanos(), config(global)));
  }

  private void run(long seconds) {
    timeline.run(seconds * SECOND);
  }

  private List<Integer> rates() {
    List<Integer> rates = new ArrayList<>();
    for (VirtualNode each : nodes) {
      each.drive(node -> rates.add((int) node.referenceState(timeline.nowNanos()).rate().mbps()));
    }
    return rates;
  }

  private void assertStays(int mbps, long seconds) {
    for (long i = 0; i < seconds; i++) {
      assertThat(rates()).as("after %d s", i).containsOnly(mbps);
      run(1);
    }
  }

  @Override
  public void broadcast(VirtualNode from, ByteBuffer packet) {
    try {
      for (Message message : Packet.decode(Family.IPV4, packet).messages()) {
        originated[from.index()] +=
            message.type() == ReferenceMessage.TYPE && message.hops() == 0 ? 1 : 0;
      }
    } catch (MalformedException e) {
      throw new AssertionError(e);
    }
    for (int to : List.of((from.index() + 1) % SIZE, (from.index() + SIZE - 1) % SIZE)) {
      for (int copy = random.nextInt(20) == 0 ? 2 : 1; copy > 0; copy--) {
        if (cutOff.contains(to) == cutOff.contains(from.index()) && random.nextDouble() >= loss) {
          timeline.after(
              random.nextLong(20 * MILLISECOND), () -> nodes.get(to).receive(from.index(), packet));
        }
      }
    }
  }

  @Test
  void whereNobodySetsItNothingIsSent() {
    start(1, FAST + " LinkQualityAlgorithm \"etx_ff\"");
    assertStays(54, 100);
    assertThat(originated).containsOnly(0);
  }

  @Test
  void everyLinkIsPricedByItAlsoBeyondNodesThatOnlyRelay() {
    loss = 0;
    String etx = "LinkQualityAlgorithm \"etx_ff\"";
    start(1, FAST, etx, "", "", "", etx);
    NodeSnapshot far = nodes.get(3).snapshot();
    assertThat(far.reference().source()).isEqualTo(Source.MESH);
    assertThat(far.reference().from()).isEqualTo(VirtualNode.address(0));
    // A quarter of the reference rate is half the quality.
    assertThat(far.router().links())
        .hasSize(2)
        .allSatisfy(link -> assertThat(List.of(link.lq(), link.nlq())).isSubsetOf(127, 128));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theHighestWinsWhereTheFileIsSilentAndEachLapsesWhenWithdrawn(long seed) {
    start(seed, FAST, "", "ReferenceRate 300");
    assertThat(rates()).containsExactly(867, 867, 300, 867, 867, 867);
    reload(0, "");
    run(20);
    assertStays(300, 60);
    restart(2, "");
    run(30);
    assertStays(54, VALIDITY_SECONDS);
    Arrays.fill(originated, 0);
    run(120);
    assertThat(originated).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void restartsAndShortPartitionsMoveNothing(long seed) {
    start(seed, FAST);
    restart(3, "");
    assertStays(867, 20);
    nodes.get(0).crash();
    assertStays(867, 300);
    boot(0, FAST);
    assertStays(867, 60);
    cutOff.addAll(List.of(2, 3));
    assertStays(867, 300);
    restart(2, "");
    assertStays(867, 400);
    cutOff.clear();
    assertStays(867, 300);
  }

  @Test
  void itLapsesWhenItsAnnouncerIsGoneForGood() {
    loss = 0;
    start(1, FAST);
    nodes.get(0).crash();
    assertStays(867, VALIDITY_SECONDS - 10);
    run(20);
    assertStays(54, 1);
  }

  @Test
  void aWithdrawalReachesNodesThatWereCutOffAtTheTime() {
    loss = 0;
    start(1, FAST);
    cutOff.add(3);
    reload(0, "");
    run(200);
    assertThat(rates()).containsExactly(54, 54, 54, 867, 54, 54);
    cutOff.clear();
    run(75);
    assertStays(54, 1);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aNodeThatJoinsHasItWithinTenSeconds(long seed) {
    loss = 0;
    start(seed, FAST);
    nodes.get(3).crash();
    run(100 + seed);
    boot(3, "");
    run(10);
    assertStays(867, 1);
  }

  @Test
  void whereEveryFileSetsItOnlyOneNodeSpeaksOftenAndAnotherTakesOver() {
    loss = 0;
    start(1, FAST, FAST, FAST, FAST, FAST, FAST);
    Arrays.fill(originated, 0);
    run(600);
    assertThat(originated[0]).isBetween(100, 120);
    assertThat(Arrays.stream(originated, 1, SIZE).max().orElseThrow()).isBetween(9, 10);
    nodes.get(0).crash();
    run(40);
    Arrays.fill(originated, 0);
    run(60);
    assertThat(originated[1]).isBetween(10, 12);
  }
}
