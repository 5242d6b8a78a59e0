package org.jolsrd.sensing.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.sensing.NeighborManager;
import org.junit.jupiter.api.Test;

class LinkTermsTest {
  private static final RoundTrip.Curve CURVE = new RoundTrip.Curve(10_000, 120_000, 1.5);
  private static final LinkTerms.Settings SILENT = new LinkTerms.Settings(0, Map.of(), null);

  /** Its clock is its own. */
  private record End(
      Address address, long offsetNanos, NeighborManager neighbors, LinkTerms terms) {
    static End of(int number, long offsetNanos, LinkTerms.Settings settings) {
      NeighborManager neighbors = new NeighborManager();
      return new End(
          Address.parse("fd00::" + number),
          offsetNanos,
          neighbors,
          new LinkTerms(neighbors, settings));
    }

    void send(long nanos, long delayNanos, List<End> receivers) {
      Annex annex = terms.nextAnnex(nanos + offsetNanos, address);
      for (End to : receivers) {
        to.neighbors.onHeard(nanos + delayNanos + to.offsetNanos, address, SECOND);
        to.terms.onBeacon(nanos + delayNanos + to.offsetNanos, to.address, address, annex);
      }
    }
  }

  @Test
  void oneEndTimesTheLinkForBothWhileItsClockWraps() {
    End asker =
        End.of(1, (1L << 32) * 1000 - 5 * SECOND, new LinkTerms.Settings(0, Map.of(), CURVE));
    End other = End.of(2, 77 * SECOND, SILENT);
    for (int second = 0; second < 10; second++) {
      asker.send(second * SECOND, 40 * MILLISECOND, List.of(other));
      other.send(second * SECOND + SECOND / 2, 25 * MILLISECOND, List.of(asker));
      if (second >= 3) {
        assertThat(asker.terms.delay(other.address))
            .isEqualTo(other.terms.delay(asker.address))
            .isEqualTo(new Delay(65_000, 0.75));
      }
    }
    asker.terms.configure(SILENT);
    asker.send(10 * SECOND, 0, List.of(other));
    assertThat(other.terms.delay(asker.address)).isNull();
    assertThat(other.terms.nextAnnex(88 * SECOND, other.address)).isNull();
  }

  @Test
  void aHubsEntriesTakeTurnsAndNoneLapsesMeanwhile() {
    List<End> spokes = new ArrayList<>();
    Map<Address, Integer> rates = new HashMap<>();
    for (int i = 2; i < 52; i++) {
      spokes.add(End.of(i, 0, SILENT));
      rates.put(Address.parse("fd00::" + i), i);
    }
    End hub = End.of(1, 0, new LinkTerms.Settings(1000, rates, null));
    for (int second = 0; second < 12; second++) {
      for (End spoke : spokes) {
        spoke.send(second * SECOND, 0, List.of(hub));
      }
      hub.send(second * SECOND, 0, spokes);
      if (second >= 3) {
        assertThat(spokes)
            .allSatisfy(
                spoke ->
                    assertThat(spoke.terms.toldKbps(hub.address))
                        .isEqualTo(rates.get(spoke.address)));
      }
    }
    assertThat(
            hub.terms.nextAnnex(12 * SECOND, hub.address).encode(hub.address.family()).remaining())
        .isLessThanOrEqualTo(524);
  }

  @Test
  void theFirstBeaconAfterAStartHasTheRatesOfItsFamily() {
    End follower = End.of(2, 0, SILENT);
    End setter =
        End.of(
            1,
            0,
            new LinkTerms.Settings(
                0, Map.of(follower.address, 500, Address.parse("10.0.0.2"), 7), null));
    assertThat(setter.terms.nextAnnex(0, setter.address).entries())
        .containsExactly(new Annex.Entry(follower.address, 500, null, null));
  }

  @Test
  void theRateOfANeighbourThatGoesBackToOlsrdLapses() {
    End setter = End.of(1, 0, new LinkTerms.Settings(500, Map.of(), null));
    End follower = End.of(2, 0, SILENT);
    setter.send(0, 0, List.of(follower));
    for (int second : new int[] {20, 40}) {
      follower.neighbors.onHeard(second * SECOND, setter.address, SECOND);
      follower.send(second * SECOND, 0, List.of());
      assertThat(follower.terms.toldKbps(setter.address)).isEqualTo(second == 20 ? 500 : 0);
    }
  }

  @Test
  void theCostIsBoundedAndIgnoresOneLatePacket() {
    RoundTrip roundTrip = new RoundTrip();
    for (int micros : new int[] {5000, 5000, 5000, 900_000, 5000, 5000}) {
      roundTrip.onSample(micros);
    }
    assertThat(roundTrip.delay(CURVE)).isEqualTo(new Delay(5000, 0));
    for (int i = 0; i < 30; i++) {
      roundTrip.onSample(900_000);
    }
    assertThat(roundTrip.delay(CURVE).cost()).isEqualTo(1.5);
  }
}
