package org.jolsrd.lab.sim.world;

import java.util.List;
import java.util.stream.Collectors;
import org.jolsrd.olsr.net.Family;

/**
 * A mesh and what happens to it. The same scenario always runs the same way.
 *
 * @param validitySeconds of TCs, MIDs and HNAs
 * @param slowTimers whether HELLOs go every 5 s, and MIDs and HNAs every 15 s
 */
record Scenario(
    long seed,
    Family family,
    boolean keyed,
    Loss loss,
    int validitySeconds,
    boolean slowTimers,
    List<Daemon> daemons,
    List<Link> links,
    List<Event> events) {

  enum Loss {
    NONE,
    STEADY,
    BURSTY
  }

  enum Daemon {
    REPAIRING,
    /** Has a gateway filter, and so takes no part in repair. */
    FILTERING,
    /** Runs olsrd's etx_ff, and behaves as olsrd does. */
    LIKE_OLSRD
  }

  /** Between an interface of each of two nodes. */
  record Link(int a, int interfaceA, int b, int interfaceB, double delivery) {
    @Override
    public String toString() {
      return "%d.%d-%d.%d%s"
          .formatted(a, interfaceA, b, interfaceB, delivery < 1 ? " %.2f".formatted(delivery) : "");
    }
  }

  Scenario with(List<Event> others) {
    return new Scenario(
        seed, family, keyed, loss, validitySeconds, slowTimers, daemons, links, others);
  }

  boolean allRepair() {
    return daemons.stream().allMatch(Daemon.REPAIRING::equals);
  }

  /** How long after the last event the routes may still be wrong. */
  int settlingSeconds(long diameter) {
    if (loss != Loss.NONE) {
      // Without repair, a far node must wait until one of the repeats gets through.
      return allRepair() ? 90 : 300;
    }
    // etx_ff needs 32 s to rate a link, and slow timers need as long for six HELLOs.
    if (slowTimers || daemons.contains(Daemon.LIKE_OLSRD)) {
      return 60;
    }
    // What repair cannot bring goes further than eight hops only with some rounds of the fish-eye.
    return allRepair() || diameter <= 8 ? 15 : 60;
  }

  @Override
  public String toString() {
    return "seed %d: %s, %s, loss %s, validity %d s, %s timers%n%s%nlinks %s%n%s"
        .formatted(
            seed,
            family,
            keyed ? "keys" : "no keys",
            loss,
            validitySeconds,
            slowTimers ? "slow" : "default",
            allRepair() ? daemons.size() + " nodes that repair" : daemons,
            links,
            events.stream().map(Event::toString).collect(Collectors.joining(",\n")));
  }
}
