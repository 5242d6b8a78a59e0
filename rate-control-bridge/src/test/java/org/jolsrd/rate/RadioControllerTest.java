package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.lqe.SnrMap;
import org.jolsrd.lqe.StoredMaps;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.RadioSettings.Method;
import org.jolsrd.rate.RadioSettings.Steering;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioControllerTest {
  private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:02");
  private final List<Order> orders = new ArrayList<>();
  private RadioController radio = controller(Steering.AUTO, Method.SNR_MAP, Set.of(), 0);
  private final Map<Rate, Counts> counts = new TreeMap<>();
  private List<Rate> rates = RateTable.RATES;
  private long now;

  @BeforeEach
  void attach() {
    radio.onReport(now, new Report.Radio(Report.Control.STATION, true));
  }

  private void report(int snrDb) {
    now += SECOND / 4;
    radio.onReport(
        now, new Report.Station(MAC, snrDb - 95, null, rates, Map.copyOf(counts), null, null));
  }

  private RatePlan plan() {
    return ((Order.SetRate) orders.get(orders.size() - 1)).plan();
  }

  private static List<Rate> mbps(double... values) {
    return Arrays.stream(values).mapToObj(Rate::ofMbps).toList();
  }

  @Test
  void adjacentRatesAreAdjacentBySpeedAmongThoseTheStationHas() {
    rates = mbps(1, 2, 5.5, 11, 6, 24);
    report(10);
    assertThat(plan()).isEqualTo(new RatePlan(Rate.ofMbps(11), 3, mbps(6, 1), mbps(6, 24)));
  }

  @ParameterizedTest
  @CsvSource({"40,54", "19,36", "1,1", "-30,1"})
  void theUniversalMapGivesAFirstRate(int snrDb, double mbps) {
    report(snrDb);
    assertThat(plan().rate()).isEqualTo(Rate.ofMbps(mbps));
  }

  @Test
  void theMapLearnsThatTheFastRatesFail() {
    report(30);
    for (int i = 0; i < 120; i++) {
      Rate rate = plan().rate();
      counts.merge(rate, new Counts(50, rate.mbps() <= 24 ? 50 : 0), Counts::plus);
      report(30);
    }
    assertThat(radio.link(now, MAC).transmission().rate()).isEqualTo(Rate.ofMbps(24));
  }

  @Test
  void aCounterResetTeachesNothingAndTheRateIsPushedAgain() {
    counts.put(Rate.ofMbps(54), new Counts(9000, 100));
    report(40);
    counts.put(Rate.ofMbps(54), new Counts(200, 200));
    for (int i = 0; i < 8; i++) {
      report(40);
    }
    assertThat(radio.link(now, MAC).transmission().delivery()).isGreaterThan(0.999);
    assertThat(orders).hasSize(3);
  }

  @Test
  void staleDataAndALostHookGiveNoEstimate() {
    report(30);
    assertThat(radio.link(now + 3 * SECOND, MAC)).isNull();
    assertThat(radio.link(now, MAC)).isNotNull();
    radio.onHookLost();
    assertThat(radio.link(now, MAC)).isNull();
  }

  @Test
  void noRateIsPushedToADriverThatTakesNone() {
    radio.onReport(now, new Report.Radio(Report.Control.NONE, false));
    report(30);
    assertThat(orders).isEmpty();
  }

  private RadioController controller(
      Steering steering, Method method, Set<Remedy> remedies, int bootstrapSeconds) {
    return new RadioController(
        new RadioSettings(steering, method, remedies, 0.1, 0.2, bootstrapSeconds),
        MAC::equals,
        orders::add);
  }

  private void beat(Report.Control control, int snrDb) {
    radio.onReport(now, new Report.Radio(control, true));
    report(snrDb);
  }

  private <T extends Order> List<T> sent(Class<T> kind) {
    return orders.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  @Test
  void whatOneSnrTaughtHoldsAtOthersThatWereNeverVisited() {
    radio = controller(Steering.AUTO, Method.SNR_MAP, Remedy.KEPT, 0);
    beat(Report.Control.STATION, 15);
    assertThat(plan().rate().mbps()).isEqualTo(24);
    beat(Report.Control.STATION, 22);
    for (int i = 0; i < 20; i++) {
      for (Rate rate :
          List.of(plan().rate(), plan().adjacent().get(plan().adjacent().size() - 1))) {
        int frames = rate.equals(plan().rate()) ? 200 : 1;
        counts.merge(rate, new Counts(frames, rate.mbps() <= 24 ? frames : 0), Counts::plus);
      }
      report(22);
    }
    assertThat(plan().rate().mbps()).isEqualTo(24);
    for (int i = 0; i < 8; i++) {
      report(15);
    }
    assertThat(plan().rate().mbps()).as("the universal map said 24").isBetween(6.0, 18.0);
  }

  @Test
  void aMapOutlastsItsStation() {
    theMapLearnsThatTheFastRatesFail();
    radio.onReport(now, new Report.Gone(MAC));
    report(30);
    assertThat(plan().rate().mbps()).isEqualTo(24);
  }

  @Test
  void anotherNodesMapSeedsNewNeighbours() {
    theMapLearnsThatTheFastRatesFail();
    SnrMap learnt = radio.maps().export(MAC);
    radio = controller(Steering.AUTO, Method.SNR_MAP, Set.of(), 0);
    beat(Report.Control.STATION, 30);
    assertThat(plan().rate().mbps()).isEqualTo(54);
    radio.maps().restore(new StoredMaps(learnt, Map.of()));
    report(30);
    assertThat(plan().rate().mbps()).isEqualTo(24);
  }

  @Test
  void aStockDriverIsObservedWhileBusyAndEstimatedOnceTheSnrHasMoved() {
    radio.onReport(now, new Report.Radio(Report.Control.MASK, true));
    for (int i = 0; i < 8; i++) {
      now += SECOND / 4;
      radio.onReport(
          now,
          new Report.Station(
              MAC,
              -50,
              -95,
              rates,
              Map.of(),
              Rate.ofMbps(i == 7 ? 6.5 : 433.3),
              new Counts(50L * i, 40L * i)));
    }
    for (int i = 0; i < 40; i++) {
      report(44);
    }
    assertThat(radio.link(now, MAC).transmission())
        .isEqualTo(new Transmission(Rate.ofMbps(433.3), 0.8));
    report(19);
    assertThat(radio.link(now, MAC).transmission().rate().mbps()).isEqualTo(36);
    assertThat(orders).isEmpty();
  }

  @Test
  void theMaskIsSetOnlyOnRequest() {
    radio = controller(Steering.MASK, Method.SNR_MAP, Set.of(), 0);
    beat(Report.Control.MASK, 19);
    beat(Report.Control.MASK, 19);
    assertThat(orders).containsExactly(new Order.SetMask(mbps(1, 24, 36, 48)));
  }

  @Test
  void theBootstrapSendsTenFramesASecondAtEachRateAndEnds() {
    radio = controller(Steering.AUTO, Method.SNR_MAP, Set.of(), 4);
    for (int i = 0; i < 10; i++) {
      beat(Report.Control.STATION, 30);
    }
    assertThat(radio.link(now, MAC).bootstrapShare()).isEqualTo(0.5);
    for (int i = 0; i < 40; i++) {
      beat(Report.Control.STATION, 30);
    }
    assertThat(
            sent(Order.SendProbe.class).stream()
                .collect(
                    Collectors.groupingBy(
                        Order.SendProbe::rate, Collectors.summingInt(Order.SendProbe::count)))
                .values())
        .hasSize(12)
        .containsOnly(40);
    assertThat(radio.link(now, MAC).bootstrapShare()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"BROADCAST,BROADCAST", "COMBINED,SNR_MAP"})
  void broadcastProbesCorrectTheRateWithoutTraffic(Method method, RadioLink.Origin origin) {
    RadioController peer = radio;
    radio = controller(Steering.AUTO, method, Remedy.KEPT, 0);
    for (int i = 0; i < 80; i++) {
      orders.clear();
      beat(Report.Control.STATION, 30);
      sent(Order.SendProbe.class).stream()
          .filter(probe -> probe.rate().mbps() <= 24)
          .forEach(
              probe -> peer.onReport(now, new Report.ProbeHeard(MAC, probe.rate(), probe.seqno())));
      peer.takeProbeReports(now).forEach(report -> radio.onProbeReport(now, MAC, report));
    }
    assertThat(radio.link(now, MAC).transmission().rate().mbps()).isEqualTo(24);
    assertThat(radio.link(now, MAC).origin()).isEqualTo(origin);
  }

  @Test
  void aLinkOnWhichEvenTheSlowestRateFailsIsGivenUpAtOnce() {
    report(30);
    counts.put(Rate.ofMbps(54), new Counts(90, 0));
    report(30);
    assertThat(radio.isFailing(now, MAC)).isFalse();
    counts.putAll(Map.of(Rate.ofMbps(54), new Counts(120, 0), Rate.ofMbps(1), new Counts(20, 0)));
    report(30);
    assertThat(radio.link(now, MAC).transmission().delivery()).isZero();
    counts.put(Rate.ofMbps(1), new Counts(21, 1));
    report(30);
    assertThat(radio.isFailing(now, MAC)).isFalse();
  }
}
