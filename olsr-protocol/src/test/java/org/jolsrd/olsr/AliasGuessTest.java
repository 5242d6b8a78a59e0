package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Bench.node;
import static org.jolsrd.olsr.Bench.sym;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jolsrd.olsr.wire.Hello.NeighborType;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.junit.jupiter.api.Test;

/**
 * Stock nodes 2 and 3 hear us, and each other on a cable, where node 3 is 33. Its MID is not due.
 */
class AliasGuessTest {
  private final Bench bench = new Bench(Metric.ETX_FF);

  private static Hello.Entry elsewhere(int node) {
    return new Hello.Entry(node(node), LinkType.UNSPEC, NeighborType.NOT, 0);
  }

  private void meet(int node2OnTheCable) {
    bench.hello(2, sym(1), elsewhere(33));
    bench.hello(3, sym(1), elsewhere(node2OnTheCable));
    bench.run(SECOND);
  }

  private Message mid(int originator, int alias) {
    return bench.message(
        Message.MID,
        originator,
        255,
        new Mid(List.of(node(alias))).encode(Family.IPV4, 100).get(0));
  }

  @Test
  void anAddressThatOneListsIsRoutedToTheOtherThatHearsIt() {
    meet(2);

    assertThat(bench.route(33).nextHop()).isEqualTo(node(3));
    assertThat(bench.snapshot().aliases()).as("a guess is no announcement").isEmpty();
  }

  @Test
  void bothEndsOfTheCableMayBeUnknown() {
    meet(22);

    assertThat(bench.route(33).nextHop()).isEqualTo(node(3));
    assertThat(bench.route(22).nextHop()).isEqualTo(node(2));
  }

  @Test
  void aNeighborWithOneInterfaceHasNoAlias() {
    bench.hello(2, sym(1), sym(3), sym(33));
    bench.hello(3, sym(1), sym(2));
    bench.run(SECOND);

    assertThat(bench.route(33)).isNull();
  }

  @Test
  void betweenTwoLikelyOwnersNoneIsChosen() {
    bench.hello(4, sym(1), elsewhere(2));
    meet(2);

    assertThat(bench.route(33)).isNull();
  }

  @Test
  void aTcThatShowsTheAddressToBeANodeCorrectsTheRouteAtOnce() {
    meet(2);

    bench.receive(2, bench.tc(2, 1, 1, 33), bench.tc(33, 1, 2));

    assertThat(bench.route(33).nextHop()).isEqualTo(node(2));
  }

  @Test
  void theOwnersMidEndsTheGuess() {
    meet(2);

    bench.receive(3, mid(3, 34));

    assertThat(bench.route(33)).isNull();
    assertThat(bench.route(34).nextHop()).isEqualTo(node(3));
  }

  @Test
  void aGuessThatNoMidBearsOutEnds() {
    for (int second = 0; second < 42; second++) {
      meet(2);
    }

    assertThat(bench.route(3)).isNotNull();
    assertThat(bench.route(33)).isNull();
  }

  @Test
  void aHelloOverAOneWayLinkTellsAnAliasButTakesNone() {
    bench.hello(2, sym(1));
    bench.receive(2, bench.tc(2, 1, 1, 3, 4), bench.tc(3, 1, 2), bench.tc(4, 1, 2), mid(4, 44));

    bench.receive(33, bench.helloMessage(3, 3));
    bench.receive(44, bench.helloMessage(3, 3));

    assertThat(bench.route(33).originator()).isEqualTo(node(3));
    assertThat(bench.route(44).originator()).isEqualTo(node(4));
  }
}
