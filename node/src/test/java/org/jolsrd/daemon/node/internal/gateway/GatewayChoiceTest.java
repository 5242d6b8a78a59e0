package org.jolsrd.daemon.node.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.node.internal.gateway.GatewayReport.Candidate;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.internal.topology.GatewayView.Offer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayChoiceTest {
  private static final Address A = Address.parse("10.0.0.1");
  private static final Address B = Address.parse("10.0.0.2");
  private static final Address C = Address.parse("10.0.0.3");
  private static final Gateway NAT = new Gateway(128, 1024, true, true, false, null);
  private static final String BRISK = "SmartGatewayPeriod 1000 SmartGatewayStableCount 2 ";

  private final Map<Address, Offer> offers = new TreeMap<>();
  private final Set<Address> mute = new HashSet<>();
  private final List<Address> echoes = new ArrayList<>();
  private final List<@Nullable Address> history = new ArrayList<>();
  private GatewayChoice choice;
  private Route plain;
  private int nodes = 20;
  private boolean ownUplink;
  private boolean relearnt = true;
  private long now;

  private static GatewayRules rules(String settings) throws ConfigException {
    return new GatewayRules(
        Config.parse("test", "SmartGateway yes " + settings + " Interface \"a\" {}"));
  }

  private void start(String settings) throws ConfigException {
    choice = new GatewayChoice(rules(settings), echoes::add);
  }

  private static Route route(Address node, double cost) {
    return new Route(Prefix.host(node), node, "a", node, 1, Math.round(cost * Metric.UNIT_COST));
  }

  private void offer(Address node, double cost) {
    offers.put(node, new Offer(node, NAT, route(node, cost)));
  }

  private void run(double seconds) {
    for (long end = now + Math.round(seconds * SECOND);
        now < end;
        now += GatewayChoice.TICK_NANOS) {
      int sent = echoes.size();
      Address before = choice.inUse();
      choice.tick(
          now,
          new GatewayView(nodes, List.copyOf(offers.values()), plain),
          ownUplink,
          () -> relearnt);
      if (!Objects.equals(before, choice.inUse())) {
        history.add(choice.inUse());
      }
      echoes.stream()
          .skip(sent)
          .filter(each -> !mute.contains(each))
          .forEach(each -> choice.onAnswer(now, each));
    }
  }

  /** A is in use at a cost of 2, and B costs 3. */
  private void settle(String settings) throws ConfigException {
    start(BRISK + settings);
    offer(A, 2);
    offer(B, 3);
    run(5);
    assertThat(history).containsExactly(A);
    history.clear();
    echoes.clear();
  }

  private String note(Address node) {
    return choice.report().candidates().stream()
        .filter(each -> each.offer().node().equals(node))
        .map(Candidate::note)
        .findAny()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "'', 2000, 16000, 3, 3072",
    "SmartGatewayDividerEtx 4096, 2000, 16000, 3, 1.3125",
    "SmartGatewayDividerEtx 4096 SmartGatewayWeightExitLinkUp 2 SmartGatewayWeightExitLinkDown 8 SmartGatewayWeightEtx 3, 2000, 16000, 3, 3.75",
    "SmartGatewayDividerEtx 4096, 320000000, 320000000, 2, 0.000244140625",
    "SmartGatewayDividerEtx 4096, 320000000, 320000000, 2.5, 0.62500625",
    "'', 0, 16000, 3, Infinity"
  })
  void costsAreOlsrds(String settings, int up, int down, double path, double cost)
      throws ConfigException {
    assertThat(rules(settings).cost(new Offer(A, NAT.withSpeeds(up, down), route(A, path))))
        .isCloseTo(cost, org.assertj.core.data.Offset.offset(1e-9));
  }

  @Test
  void theFirstChoiceWaitsUntilTheMeshKeepsItsSize() throws ConfigException {
    start("");
    offer(B, 3);
    run(35);
    nodes = 23;
    offer(A, 2);
    run(30);
    nodes = 25;
    assertThat(choice.report().reason()).endsWith("2 of 6 periods");
    run(34);
    assertThat(echoes).isEmpty();
    run(2);
    assertThat(history).containsExactly(A);
  }

  @Test
  void withoutAThresholdItStaysHoweverTheCostsTurnAndSendsNothing() throws ConfigException {
    settle("");
    offer(A, 8);
    offer(B, 1);
    run(600);
    assertThat(history).isEmpty();
    assertThat(echoes).isEmpty();
    assertThat(note(B)).isEqualTo("cheaper, but SmartGatewayThreshold is 0");
  }

  @Test
  void aRivalMustStayUnderTheThresholdForTheStableCount() throws ConfigException {
    settle("SmartGatewayThreshold 50 SmartGatewayStableCount 4");
    offer(B, 1);
    run(20);
    for (int round = 0; round < 5; round++) {
      offer(B, 0.9);
      run(3);
      assertThat(note(B)).isEqualTo("under the threshold for 3 of 4 periods");
      offer(B, 1.1);
      run(1);
    }
    assertThat(history).isEmpty();
    offer(B, 0.9);
    run(4);
    assertThat(history).containsExactly(B);
    assertThat(choice.reason()).isEqualTo("it cost less than 50% of 10.0.0.1 for 4 periods");
  }

  @Test
  void natIsShunnedAsSoonAsTheFileSaysSo() throws ConfigException {
    settle("");
    offers.put(C, new Offer(C, new Gateway(1, 1, true, false, false, null), route(C, 30)));
    choice.reconfigure(rules("SmartGatewayAllowNAT no"));
    run(0.2);
    assertThat(choice.inUse()).isEqualTo(C);
    assertThat(note(A)).contains("NAT");
  }

  @Test
  void aWithdrawnOrUnreachableGatewayIsReplacedAtOnce() throws ConfigException {
    settle("");
    offer(C, 4);
    offers.remove(A);
    run(0.2);
    assertThat(choice.inUse()).isEqualTo(B);
    offers.put(B, new Offer(B, NAT, null));
    run(0.2);
    assertThat(choice.inUse()).isEqualTo(C);
    assertThat(choice.reason()).endsWith("10.0.0.2 was left: there is no route to it");
  }

  @Test
  void aGatewayBehindASilentLinkIsLeftWithinHalfASecond() throws ConfigException {
    settle("");
    mute.add(A);
    offer(A, 5);
    run(1);
    offer(A, 11.2);
    run(0.6);
    assertThat(history).containsExactly(B);
  }

  @Test
  void orForAPlainGateway() throws ConfigException {
    settle("");
    offers.remove(B);
    plain = route(A, 2);
    run(1);
    mute.add(A);
    offer(A, 11.2);
    plain = route(C, 4);
    run(0.5);
    assertThat(choice.inUse()).isNull();
  }

  @Test
  void aDearWayRoundIsNoDeath() throws ConfigException {
    settle("");
    offer(A, 40);
    run(60);
    assertThat(history).isEmpty();
    assertThat(echoes).hasSize(2);
  }

  @Test
  void aFadeOfTheOwnLinkChangesNothingWhoeverAnswersFirstAfterIt() throws ConfigException {
    settle("");
    offer(B, 1);
    plain = route(B, 1);
    run(1);
    mute.addAll(List.of(A, B));
    offer(A, 98);
    offer(B, 97);
    plain = route(B, 97);
    run(1.5);
    mute.remove(B);
    run(0.2);
    mute.remove(A);
    run(30);
    assertThat(history).isEmpty();
  }

  @Test
  void norDoesALongOne() throws ConfigException {
    settle("");
    for (int tenths = 20; tenths < 150; tenths++) {
      mute.addAll(List.of(A, B));
      offer(A, 98);
      offer(B, 99);
      run(tenths / 10.0);
      mute.clear();
      offer(A, 2);
      offer(B, 3);
      run(300);
    }
    assertThat(history).isEmpty();
  }

  @Test
  void aGatewayThatEndsNoTunnelIsNeverUsedAndEverMoreRarelyTried() throws ConfigException {
    start(BRISK);
    mute.add(A);
    offer(A, 1);
    run(3600);
    assertThat(history).isEmpty();
    assertThat(echoes).hasSizeBetween(200, 500);
    assertThat(note(A)).contains("answers no ping");
    offer(B, 9);
    run(3);
    assertThat(history).containsExactly(B);
  }

  @Test
  void aTunnelThatTheKernelRefusesIsGivenUpForTheNext() throws ConfigException {
    settle("");
    choice.onTunnelRefused(now, "no room");
    run(0.2);
    assertThat(choice.inUse()).isEqualTo(B);
    assertThat(note(A)).isEqualTo("no room");
  }

  @Test
  void aNodeWithAnUplinkOfItsOwnHasNoTunnel() throws ConfigException {
    settle("");
    ownUplink = true;
    run(60);
    assertThat(history).containsExactly((Address) null);
    ownUplink = false;
    run(1);
    assertThat(choice.inUse()).isEqualTo(A);
  }

  @Test
  void anAdoptedGatewayStaysThoughTheMeshIsSlowToTellOfIt() throws ConfigException {
    start(BRISK);
    relearnt = false;
    choice.adopt(B);
    offer(A, 1);
    run(100);
    offers.put(B, new Offer(B, null, route(B, 5)));
    run(1);
    relearnt = true;
    run(100);
    assertThat(choice.awaitsAnswers()).isFalse();
    offer(B, 5);
    run(100);
    assertThat(history).isEmpty();
  }

  @Test
  void anAdoptedGatewayStaysThoughItsRouteComesAndGoesAtFirst() throws ConfigException {
    start(BRISK);
    choice.adopt(B);
    offer(A, 1);
    offer(B, 5);
    run(2);
    offers.put(B, new Offer(B, NAT, null));
    run(3);
    offer(B, 5);
    run(60);
    assertThat(history).isEmpty();
    assertThat(choice.awaitsAnswers()).isFalse();
  }

  @Test
  void anAdoptedTunnelThatLeadsNowhereIsLeftWithinThreeSeconds() throws ConfigException {
    start("");
    relearnt = false;
    choice.adopt(B);
    mute.add(B);
    offer(A, 1);
    run(2.5);
    assertThat(choice.inUse()).isEqualTo(A);
  }

  @Test
  void aGatewayThatSwitchesSmartGatewayOffIsLeft() throws ConfigException {
    settle("");
    offers.put(A, new Offer(A, null, route(A, 2)));
    mute.add(A);
    run(2.5);
    assertThat(choice.inUse()).isEqualTo(B);
  }

  /** Costs drift and jump, and gateways come and go; none is left while it works. */
  @Test
  void inRandomMeshesItLeavesOnlyTheDeadAndAlwaysFindsTheLiving() throws ConfigException {
    for (int seed = 0; seed < 20; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      start(BRISK);
      offers.clear();
      for (int step = 0; step < 200; step++) {
        Address node = List.of(A, B, C).get(random.nextInt(3));
        Address before = choice.inUse();
        if (random.nextInt(4) == 0) {
          offers.remove(node);
        } else {
          offer(node, random.nextDouble(1, 30));
        }
        boolean lives = before != null && offers.containsKey(before);
        run(3.5);
        if (lives || offers.isEmpty()) {
          assertThat(choice.inUse()).as("seed %d", seed).isEqualTo(lives ? before : null);
        } else {
          assertThat(choice.inUse()).as("seed %d", seed).isIn(offers.keySet());
        }
      }
    }
  }
}
