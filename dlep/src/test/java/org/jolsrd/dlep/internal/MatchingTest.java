package org.jolsrd.dlep.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jolsrd.dlep.internal.Match.Rule;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.junit.jupiter.api.Test;

/** Router N has the MAC address N. Its radio has 100 + N in the air, and 200 + N on the cable. */
class MatchingTest {
  private static Address address(int router) {
    return Address.ipv4(0x0A000000 + router);
  }

  private static Destination station(int mac, int transmitKbps, int receiveKbps) {
    return new Destination(
        new MacAddress(mac), Set.of(), transmitKbps, receiveKbps, null, null, null, null, null);
  }

  private static Radio radio(int mac, List<Destination> stations) {
    return new Radio(
        new ConnectionPoint(address(mac), 854), new MacAddress(mac), "", null, stations);
  }

  private static Matching.Neighbor stock(int router) {
    return new Matching.Neighbor(address(router), new MacAddress(router), null, null);
  }

  private static Matching.Neighbor named(int router, int station) {
    return new Matching.Neighbor(address(router), null, new MacAddress(station), null);
  }

  /** What router 1 finds, as "neighbour rule station". */
  private static List<String> match(List<Integer> stations, Matching.Neighbor... neighbors) {
    Radio radio = radio(201, stations.stream().map(mac -> station(mac, 6000, 6000)).toList());
    return describe(new Matching(List.of(radio), new MacAddress(1), List.of(neighbors)));
  }

  private static List<String> describe(Matching matching) {
    List<String> lines = new ArrayList<>();
    matching
        .matches()
        .forEach(
            (address, match) ->
                lines.add(
                    (address.toBytes()[3] & 255)
                        + " "
                        + match.rule()
                        + (match.destination() == null
                            ? ""
                            : " " + match.destination().mac().bits())));
    return lines;
  }

  /** Lets nodes introduce themselves until they settle. A rate of 0 is no link. */
  private static List<Matching> settle(int[][] kbps, boolean oneMac, boolean bridged)
      throws MalformedException {
    List<Matching> nodes = List.of();
    for (int round = 0; round < 5; round++) {
      List<Matching> next = new ArrayList<>();
      for (int a = 0; a < kbps.length; a++) {
        List<Destination> stations = new ArrayList<>();
        List<Matching.Neighbor> neighbors = new ArrayList<>();
        for (int b = 0; b < kbps.length; b++) {
          if (kbps[a][b] > 0) {
            stations.add(station(101 + b, kbps[a][b], kbps[b][a]));
          }
          if (a != b && (bridged || kbps[a][b] > 0)) {
            Introduction heard =
                round == 0
                    ? new Introduction(address(b + 1), List.of(), List.of())
                    : Introduction.decode(
                        Family.IPV4, nodes.get(b).introduction(address(b + 1)).encode());
            neighbors.add(
                new Matching.Neighbor(address(b + 1), new MacAddress(b + 1), null, heard));
          }
        }
        next.add(
            new Matching(
                List.of(radio((oneMac ? 101 : 201) + a, stations)),
                new MacAddress(a + 1),
                neighbors));
      }
      nodes = next;
    }
    return nodes;
  }

  @Test
  void aRadioThatNamesRoutersNeedsNoGuess() {
    assertThat(match(List.of(2, 3), stock(2), stock(3)))
        .containsExactly("2 ADDRESS 2", "3 ADDRESS 3");
    assertThat(match(List.of(2, 77), stock(2), stock(3))).containsExactly("2 ADDRESS 2");
  }

  @Test
  void aPointToPointLinkMatchesUnaidedEvenIfTheRadioRunsOlsrToo() {
    assertThat(match(List.of(102), stock(2))).containsExactly("2 ELIMINATION 102");
    assertThat(match(List.of(102), stock(2), stock(201)))
        .containsExactly("2 ELIMINATION 102", "201 CABLE");
  }

  @Test
  void stockNeighboursOfAnAccessPointNeedTheSettingForAllButOne() {
    assertThat(match(List.of(102, 103), stock(2), stock(3))).isEmpty();
    assertThat(match(List.of(102, 103), named(2, 102), stock(3)))
        .containsExactly("2 SETTING 102", "3 ELIMINATION 103");
    assertThat(match(List.of(103), named(2, 102))).isEmpty();
    assertThat(match(List.of(103), named(2, 0), stock(3)))
        .containsExactly("2 CABLE", "3 ELIMINATION 103");
  }

  @Test
  void theFarRadioOfALoneLinkIsHiddenOnceItsRatesHaveMirroredOurs() {
    MirrorFilter filter = new MirrorFilter();
    Radio near = radio(201, List.of(station(102, 6000, 9000)));
    Radio mirrored = radio(202, List.of(station(101, 9000, 6000)));
    Radio moved = radio(202, List.of(station(101, 24_000, 6000)));
    assertThat(filter.apply(List.of(near, moved), 1)).hasSize(2);
    assertThat(filter.apply(List.of(near, mirrored), 1)).containsExactly(near);
    assertThat(filter.apply(List.of(near, moved), 1)).containsExactly(near);
    assertThat(filter.apply(List.of(near, mirrored), 2)).as("two links of our own").hasSize(2);
  }

  @Test
  void anAccessPointTellsItsStationsApartByRateOrTakesTheirWord() throws MalformedException {
    int[][] star = {
      {0, 6000, 54_000, 54_000}, {9000, 0, 0, 0}, {48_000, 0, 0, 0}, {48_000, 0, 0, 0}
    };
    List<Matching> nodes = settle(star, false, true);
    assertThat(describe(nodes.get(0)))
        .containsExactly("2 EQUAL_RATES 102", "3 NEIGHBOR_REPORT", "4 NEIGHBOR_REPORT");
    assertThat(nodes.get(0).matches().values())
        .extracting(Match::kbps)
        .containsExactly(6000, 54_000, 54_000);
    assertThat(describe(nodes.get(1)))
        .containsExactly("1 ELIMINATION 101", "3 ACCESS_POINT 101", "4 ACCESS_POINT 101");
  }

  @Test
  void inRandomMeshesNoMatchIsWrongAndNoneIsMissingWhereTheDocsPromiseOne()
      throws MalformedException {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      boolean oneMac = seed % 3 == 0;
      boolean full = seed % 3 == 1;
      int size = random.nextInt(2, 8);
      int[][] kbps = new int[size][size];
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < a; b++) {
          if (full || random.nextBoolean()) {
            kbps[a][b] = 6000 << random.nextInt(4);
            kbps[b][a] = 6000 << random.nextInt(4);
          }
        }
      }
      List<Matching> nodes = settle(kbps, oneMac, false);
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size; b++) {
          Match match = nodes.get(a).matches().get(address(b + 1));
          if (match != null || (kbps[a][b] > 0 && (oneMac || full))) {
            assertThat(match).as("seed %d", seed).isNotNull();
            assertThat(match.kbps()).as("seed %d", seed).isEqualTo(kbps[a][b]);
            assertThat(
                    match.rule() == Rule.NEIGHBOR_REPORT
                        || match.destination().mac().bits() == 101 + b)
                .as("seed %d", seed)
                .isTrue();
          }
        }
      }
    }
  }
}
