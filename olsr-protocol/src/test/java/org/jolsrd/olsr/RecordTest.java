package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.RouterSnapshot.EdgeState;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What node 1 makes of the records of node 3, which it hears through node 2. */
class RecordTest {
  private static final String A = "192.0.2.0/24";
  private static final String B = "198.51.100.0/24";
  private static final int SUMMARY = 224;
  private static final int BUCKETS = 225;
  private static final int INVENTORY = 226;

  private final Bench bench =
      new Bench(
          new RouterSettings(
              Metric.ETX_FF,
              3,
              7,
              true,
              null,
              1,
              0,
              List.of(),
              null,
              GatewayFilter.NONE,
              Set.of(Economy.values())));

  @BeforeEach
  void meet() {
    bench.hello(2, Bench.sym(1));
    bench.receive(2, bench.tc(2, 1, 1, 3, 4));
  }

  @Test
  void aRecordReplacesWhatItsNodeSaidBeforeAndAStockMessageAddsToIt() {
    bench.receive(2, part(0, hna(3, A)), hna(4, A));
    bench.receive(2, part(0, hna(3, B)), hna(4, B));

    assertThat(networks(3)).containsExactly(B);
    assertThat(networks(4)).containsExactlyInAnyOrder(A, B);
  }

  @Test
  void aLateRecordOrWithdrawalUndoesNothing() {
    Message lateRecord = part(0, hna(3, B));
    Message lateWithdrawal = withdrawal(hna(3, A));
    bench.receive(2, part(0, hna(3, A)), lateRecord, lateWithdrawal);

    assertThat(networks(3)).containsExactly(A);
  }

  /** Or the same record again would look like no news to repair, and never be fetched. */
  @Test
  void aRecordThatAWithdrawalHasContradictedLeavesTheDigest() {
    bench.run(10 * SECOND);
    int without = digest();
    bench.receive(2, part(0, hna(3, A)));
    assertThat(digest()).isNotEqualTo(without);

    bench.receive(2, withdrawal(hna(3, A)));

    assertThat(networks(3)).isEmpty();
    assertThat(digest()).isEqualTo(without);
  }

  @Test
  void aNodeThatHasGoneBackToOlsrdIsMergedAndItsTcLeavesTheDigest() {
    bench.run(10 * SECOND);
    int without = digest();
    bench.receive(2, part(0, bench.tc(3, 1, 2, 5)));
    assertThat(digest()).isNotEqualTo(without);

    bench.receive(2, bench.tc(3, 900, 2, 6));

    assertThat(neighbors(3)).containsExactly(Bench.node(2), Bench.node(6));
    assertThat(digest()).isEqualTo(without);
  }

  @Test
  void aSplitTcLosesALinkOnlyOnceAllItsPartsHaveComeInAnyOrder() {
    bench.receive(2, part(0, fragment(1, false, 2, 5)), part(1, fragment(1, true, 6, 7)));
    Message first = part(0, fragment(2, false, 2, 6));

    bench.receive(2, part(1, fragment(2, true, 7)));
    assertThat(neighbors(3)).hasSize(4);

    bench.receive(2, first);
    assertThat(neighbors(3)).containsExactly(Bench.node(2), Bench.node(6), Bench.node(7));
  }

  @Test
  void aPartWhoseRepeatIsLateKeepsItsNetworks() {
    bench.receive(2, part(0, hna(3, A)), part(1, hna(3, B)));
    bench.run(500 * SECOND);
    bench.hello(2, Bench.sym(1));

    bench.receive(2, part(1, hna(3, B)));
    bench.run(10 * SECOND);

    assertThat(networks(3)).containsExactlyInAnyOrder(A, B);
  }

  @Test
  void anAliasBelongsToItsYoungestClaimantThatCanBeReached() {
    bench.receive(2, part(0, bench.tc(3, 1, 2)), part(0, bench.tc(4, 1, 2)));
    bench.receive(2, part(0, mid(3, 9)));
    bench.receive(2, part(0, mid(4, 9)));
    assertThat(owner(9)).isEqualTo(Bench.node(4));

    bench.receive(2, bench.tc(2, 2, 1, 3));

    assertThat(owner(9)).isEqualTo(Bench.node(3));
  }

  @Test
  void recordsAgeWhileTheClockStandsStill() {
    bench.run(10 * SECOND);
    int without = digest();
    bench.receive(2, part(0, hna(3, A)));

    bench.router.onStall(bench.now, 400 * SECOND);
    assertThat(digest()).isNotEqualTo(without);

    bench.router.onStall(bench.now, 100 * SECOND);
    assertThat(digest()).isEqualTo(without);
  }

  @Test
  void repairDoesNotAnswerByALinkThatWorksOnlyTowardsUs() {
    bench.addInterface("eth1", 101, 1500, InterfaceSettings.Mode.MESH);
    bench.receive("eth1", 102, bench.helloMessage(2, 3));

    bench.receive("eth1", 102, summary(77));

    assertThat(bench.sent(BUCKETS)).map(Bench.Sent::via).containsExactly("eth0");
  }

  @Test
  void aDifferenceThatBucketsCannotShowIsSoughtByAnInventory() {
    int other = digest() + 0x10000;

    bench.receive(2, summary(other));

    assertThat(bench.sent(BUCKETS)).isEmpty();
    assertThat(bench.sent(INVENTORY)).hasSize(1);
  }

  /** Or the two would differ until the next repeat, and the originator would never hear of it. */
  @Test
  void aRecordThatANeighborHoldsStaleTurnsStaleHereToo() {
    bench.run(10 * SECOND);
    int without = digest();
    Message record = part(0, hna(3, A));
    bench.receive(2, record);
    ByteBuffer inventory = ByteBuffer.allocate(28);
    Bench.node(1).write(inventory);
    inventory.putInt(1).putChar((char) 0).putChar((char) 0xFFFF).putInt(1);
    Bench.node(3).write(inventory);
    inventory.put((byte) Message.HNA).put((byte) 0).putChar((char) record.seqno()).putInt(0);

    bench.receive(2, bench.message(INVENTORY, 2, 1, inventory.flip()));

    assertThat(digest()).isEqualTo(without);
    assertThat(networks(3)).containsExactly(A);
  }

  @Test
  void aStallTakesNothingFromAFreshPartBesideAnOldOne() {
    bench.receive(2, part(0, hna(3, A)), part(1, hna(3, B)));
    bench.run(590 * SECOND);
    bench.hello(2, Bench.sym(1));
    bench.receive(2, part(0, hna(3, A)));

    bench.router.onStall(bench.now, 2 * SECOND);
    bench.run(60 * SECOND);

    assertThat(networks(3)).containsExactly(A);
  }

  /** A neighbour of 0.2.0 sends the same number again only once the record is gone. */
  @Test
  void afterAStallANetworkOutlastsItsRecordByAnExchangeAndNoMore() {
    bench.receive(2, part(0, hna(3, A)));

    bench.router.onStall(bench.now, 508 * SECOND);

    bench.run(108 * SECOND);
    assertThat(networks(3)).containsExactly(A);
    bench.run(4 * SECOND);
    assertThat(networks(3)).isEmpty();
  }

  /** The neighbour that agrees may have just restarted too. */
  @Test
  void anInheritedNetworkThatNoRecordConfirmsEndsSomeSecondsAfterAnAgreement() {
    Bench resumed = new Bench(bench.settings);
    List<Announced<Prefix>> inherited =
        List.of(new Announced<>(Bench.node(3), Prefix.parse(A), 300 * SECOND));
    resumed.router.resume(
        0,
        new RouterMemory(Bench.node(1), 0, 0, Map.of(), List.of())
            .with(new RestartState(true, 0, Map.of(), List.of(), inherited, List.of())));
    resumed.receive(2, resumed.helloMessage(2, 3, Bench.sym(1)), summary(0));
    resumed.receive(2, part(0, resumed.tc(3, 1, 2)));
    resumed.run(20 * SECOND);

    resumed.receive(2, summary(digest(resumed)));

    resumed.run(6 * SECOND);
    assertThat(resumed.snapshot().networks()).hasSize(1);
    resumed.run(4 * SECOND);
    assertThat(resumed.snapshot().networks()).isEmpty();
  }

  private Message summary(int digest) {
    return bench.message(SUMMARY, 2, 1, ByteBuffer.allocate(8).putInt(4, digest));
  }

  private Address owner(int alias) {
    return bench.snapshot().routes().stream()
        .filter(route -> route.destination().equals(Prefix.host(Bench.node(alias))))
        .findAny()
        .orElseThrow()
        .originator();
  }

  private int digest() {
    return digest(bench);
  }

  private static int digest(Bench bench) {
    bench.run(2 * SECOND);
    List<Bench.Sent> summaries = bench.sent(SUMMARY);
    ByteBuffer body = summaries.get(summaries.size() - 1).message().body();
    return body.getInt(body.position() + 4);
  }

  private List<String> networks(int node) {
    return bench.snapshot().networks().stream()
        .filter(each -> each.originator().equals(Bench.node(node)))
        .map(Announced::item)
        .map(Prefix::toString)
        .toList();
  }

  private List<Address> neighbors(int node) {
    return bench.snapshot().edges().stream()
        .filter(edge -> edge.from().equals(Bench.node(node)))
        .map(EdgeState::to)
        .toList();
  }

  private Message hna(int node, String... networks) {
    Hna hna = new Hna(Arrays.stream(networks).map(Prefix::parse).map(Hna.Entry::of).toList());
    return bench.message(Message.HNA, node, 255, hna.encode(Family.IPV4, 100).get(0));
  }

  private Message mid(int node, int alias) {
    Mid mid = new Mid(List.of(Bench.node(alias)));
    return bench.message(Message.MID, node, 255, mid.encode(Family.IPV4, 100).get(0));
  }

  private Message fragment(int ansn, boolean isLast, int... neighbors) {
    int border = isLast ? Tc.OPEN : Tc.NO_BORDER;
    return bench.tc(3, new Tc(ansn, border, border, Bench.entries(neighbors)));
  }

  private static Message part(int part, Message plain) {
    return with(plain, plain.vtime(), 254 - part);
  }

  private static Message withdrawal(Message plain) {
    return with(plain, 0, 255);
  }

  private static Message with(Message plain, int vtime, int ttl) {
    return new Message(
        plain.type(), vtime, plain.originator(), ttl, 0, plain.seqno(), plain.body());
  }
}
