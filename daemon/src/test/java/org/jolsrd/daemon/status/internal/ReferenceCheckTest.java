package org.jolsrd.daemon.status.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.daemon.node.internal.ReferenceState.Announcer;
import org.jolsrd.daemon.node.internal.ReferenceState.RatedLink;
import org.jolsrd.daemon.node.internal.ReferenceState.Source;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.junit.jupiter.api.Test;

class ReferenceCheckTest {
  private static Announcer sets(int node, double mbps) {
    return new Announcer(Address.ipv4(0x0A000000 + node), Rate.ofMbps(mbps));
  }

  private static RatedLink link(int node, Rate rate, double delivery) {
    return new RatedLink(
        "wlan0", Address.ipv4(0x0A000000 + node), new Transmission(rate, delivery));
  }

  private static List<String> findings(
      double mbps, Source source, List<Announcer> announcers, RatedLink... links) {
    return new ReferenceCheck(
            new ReferenceState(Rate.ofMbps(mbps), source, announcers, List.of(links)))
        .findings().stream()
            .map(each -> each.severity() + ": " + each.problem() + "; " + each.cure())
            .toList();
  }

  @Test
  void linksAtTheCeilingAreNamedWithTheValueThatLiftsIt() {
    RatedLink[] links = {
      link(2, Rate.ht(20, 7, false), 1),
      link(3, Rate.vht(80, 9, 2, true), 0.9),
      link(4, Rate.ofMbps(54), 1),
      link(5, Rate.ht(20, 15, false), 0.5)
    };
    assertThat(findings(54, Source.DEFAULT, List.of(), links))
        .singleElement()
        .asString()
        .startsWith(
            "NOTE: the links to 10.0.0.2 on wlan0 (65 Mb/s), 10.0.0.3 on wlan0 (866.7 Mb/s) are")
        .contains("set ReferenceRate 867 on one node");
    assertThat(findings(300, Source.MESH, List.of(sets(9, 300)), links))
        .singleElement()
        .asString()
        .contains("set ReferenceRate 867 on 10.0.0.9");
    assertThat(findings(867, Source.FILE, List.of(sets(9, 867)), links)).isEmpty();
  }

  @Test
  void onlyALinkThatTheReferenceHasPressedToTheFloorIsNamed() {
    assertThat(
            findings(
                867,
                Source.FILE,
                List.of(),
                link(2, Rate.ofMbps(6), 1),
                link(3, Rate.ofMbps(9), 1),
                link(4, Rate.ofMbps(1), 0.1)))
        .singleElement()
        .asString()
        .startsWith("NOTE: the link to 10.0.0.2 on wlan0 (6 Mb/s) is so far below");
  }

  @Test
  void everyNodeNamesThoseThatSetLessThanTheHighest() {
    assertThat(findings(867, Source.MESH, List.of(sets(2, 867), sets(3, 867), sets(4, 54))))
        .singleElement()
        .asString()
        .startsWith("PROBLEM")
        .contains(": 10.0.0.2 sets 867, but 10.0.0.4 sets 54;");
    assertThat(findings(54, Source.FILE, List.of(sets(2, 867), sets(3, 54))).get(0))
        .contains(": 10.0.0.2 sets 867, but this node sets 54, 10.0.0.3 sets 54;");
    assertThat(
            findings(867, Source.FILE, IntStream.range(2, 12).mapToObj(i -> sets(i, 54)).toList())
                .get(0))
        .contains(": this node sets 867, but 10.0.0.2 sets 54,", "10.0.0.9 sets 54 and 2 more;");
  }
}
