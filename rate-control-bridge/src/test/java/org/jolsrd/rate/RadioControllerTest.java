package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.hook.Report.Counts;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioControllerTest {
  private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:02");
  private final List<Order> orders = new ArrayList<>();
  private final RadioController radio = new RadioController(0.1, orders::add);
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
    assertThat(plan()).isEqualTo(new RatePlan(Rate.ofMbps(11), mbps(6, 1), mbps(6, 24)));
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
}
