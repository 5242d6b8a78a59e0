package org.jolsrd.lab.sim.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.lab.sim.world.Event.Kind.ANNOUNCE;
import static org.jolsrd.lab.sim.world.Event.Kind.FILL_DISK;
import static org.jolsrd.lab.sim.world.Event.Kind.KILL;
import static org.jolsrd.lab.sim.world.Event.Kind.POWER_CUT;
import static org.jolsrd.lab.sim.world.Event.Kind.RENUMBER;
import static org.jolsrd.lab.sim.world.Event.Kind.RESTART;
import static org.jolsrd.lab.sim.world.Event.Kind.START;
import static org.jolsrd.lab.sim.world.Event.Kind.STOP;
import static org.jolsrd.lab.sim.world.Event.Kind.WITHDRAW;
import static org.jolsrd.lab.sim.world.Names.DEFAULT_ROUTE;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jolsrd.lab.sim.world.Scenario.Daemon;
import org.jolsrd.lab.sim.world.Scenario.Link;
import org.jolsrd.lab.sim.world.Scenario.Loss;
import org.jolsrd.olsr.net.Family;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole meshes under faults. {@code make test-simulation SEEDS=1-10000} runs other seeds. */
class WorldTest {
  private static final long BOOT = -Trial.WARM_UP_MILLIS;

  static LongStream seeds() {
    String[] range = System.getProperty("simulation.seeds", "1-200").split("-", -1);
    return LongStream.rangeClosed(
        Long.parseLong(range[0]), Long.parseLong(range[range.length - 1]));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aRandomMeshKeepsTheRules(long seed) {
    assertKeepsTheRules(RandomScenario.of(seed));
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2})
  void aNetworkThatWasWithdrawnAndAnnouncedAgainOutlastsTheNextChange(long seed) {
    assertKeepsTheRules(
        chain(
            seed,
            new Event(BOOT, ANNOUNCE, 0, DEFAULT_ROUTE),
            new Event(0, WITHDRAW, 0, DEFAULT_ROUTE),
            new Event(5000, ANNOUNCE, 0, DEFAULT_ROUTE),
            new Event(13_000, ANNOUNCE, 0, 1)));
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2})
  void aCheckpointYieldsToAWithdrawalThatTheNodeHasMissed(long seed) {
    assertKeepsTheRules(
        chain(
            seed,
            new Event(BOOT, ANNOUNCE, 0, DEFAULT_ROUTE),
            new Event(0, KILL, 5, 0),
            new Event(1000, WITHDRAW, 0, DEFAULT_ROUTE),
            new Event(6000, START, 5, 0)));
  }

  /** The gateway has no HNA at all then, so no record says that the network is gone. */
  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2})
  void aCheckpointYieldsToAGatewayThatHasComeBackWithoutItsNetwork(long seed) {
    assertKeepsTheRules(
        chain(
            seed,
            new Event(BOOT, ANNOUNCE, 0, DEFAULT_ROUTE),
            new Event(0, KILL, 5, 0),
            new Event(1000, STOP, 0, 0),
            new Event(2000, WITHDRAW, 0, DEFAULT_ROUTE),
            new Event(3000, START, 0, 0),
            new Event(9000, START, 5, 0)));
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 4})
  void aNodeStartsTwiceFromOneCheckpoint(long seed) {
    assertKeepsTheRules(
        chain(
            seed,
            new Event(0, FILL_DISK, 1, 0),
            new Event(1000, RESTART, 1, 0),
            new Event(30_000, STOP, 0, 0),
            new Event(70_000, RESTART, 1, 0),
            new Event(71_000, START, 0, 0)));
  }

  /** The order in which records are replayed depends on their addresses. */
  @ParameterizedTest(name = "node {0}")
  @ValueSource(ints = {1, 2, 3, 4})
  void anAliasGoesWithItsNodeToANewMainAddress(int node) {
    assertKeepsTheRules(
        chain(
            1,
            new Event(BOOT, POWER_CUT, 5, 0),
            new Event(0, POWER_CUT, node, 0),
            new Event(1000, RENUMBER, node, 0),
            new Event(2000, START, node, 0),
            new Event(30_000, START, 5, 0)));
  }

  @ParameterizedTest(name = "{0} for {1} s")
  @CsvSource({"FREEZE,70", "FREEZE,160", "FREEZE,250", "SUSPEND,70", "SUSPEND,160", "SUSPEND,250"})
  void aPauseCostsNoRouteLater(Event.Kind kind, int seconds) {
    assertKeepsTheRules(chain(1, new Event(BOOT, ANNOUNCE, 0, 1), new Event(0, kind, 0, seconds)));
  }

  /** Six nodes, each with one interface to the left and another to the right. */
  private static Scenario chain(long seed, Event... events) {
    return new Scenario(
        seed,
        Family.IPV4,
        false,
        Loss.NONE,
        300,
        false,
        Collections.nCopies(6, Daemon.REPAIRING),
        IntStream.range(0, 5).mapToObj(node -> new Link(node, 1, node + 1, 0, 1)).toList(),
        List.of(events));
  }

  private static void assertKeepsTheRules(Scenario scenario) {
    assertThat(
            Trial.run(scenario)
                .map(violation -> Trial.shrink(scenario, violation.rule))
                .map(shrunk -> Trial.run(shrunk).orElseThrow().getMessage() + "\n" + shrunk))
        .isEmpty();
  }
}
