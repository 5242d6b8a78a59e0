package org.jolsrd.bench;

import java.io.IOException;
import java.util.List;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.StockOlsrd;

/** A routing daemon with its settings. */
enum Contender {
  JOLSRD,
  OLSRD,
  OLSRD_TUNED,
  BABELD;

  private static final String ETH0 = "Interface \"eth0\" {}";

  /** olsrd takes part only with OLSRD_REFERENCE. */
  static List<Contender> available() {
    return StockOlsrd.find().isPresent() ? List.of(values()) : List.of(JOLSRD, BABELD);
  }

  Program start(Host host) throws IOException {
    return switch (this) {
      case JOLSRD -> host.startJolsrd(ETH0);
      case OLSRD -> StockOlsrd.find().orElseThrow().start(host, ETH0);
      case OLSRD_TUNED ->
          StockOlsrd.find()
              .orElseThrow()
              .start(
                  host,
                  "InterfaceDefaults { HelloInterval 1.0 HelloValidityTime 10.0 TcInterval 1.0 } "
                      + ETH0);
      // As a radio: on a cable, babeld would not relay out of the interface that it heard on.
      case BABELD ->
          host.start(
              "babeld",
              "-w",
              "-c",
              "/dev/null",
              "-I",
              host.file("pid").toString(),
              "-S",
              host.file("state").toString(),
              "eth0");
    };
  }
}
