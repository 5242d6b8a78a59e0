package org.jolsrd.lab.sim.world;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jolsrd.lab.sim.world.Scenario.Loss;
import org.jolsrd.lab.sim.world.Violation.Rule;
import org.jolsrd.olsr.net.Prefix;

/** Runs a scenario, and holds it to the rules. */
final class Trial {
  static final long WARM_UP_MILLIS = 40_000;

  private final Scenario scenario;
  private final World world;

  private Trial(Scenario scenario) {
    this.scenario = scenario;
    world = new World(scenario);
  }

  static Optional<Violation> run(Scenario scenario) {
    Trial trial = new Trial(scenario);
    try {
      trial.run();
      return Optional.empty();
    } catch (Violation violation) {
      return Optional.of(violation);
    } catch (RuntimeException e) {
      return Optional.of(
          new Violation(
              Rule.SURVIVAL, trial.world.timeline.nowNanos(), Throwables.getStackTraceAsString(e)));
    }
  }

  /** Leaves out one event after another, for as long as the same rule is broken. */
  static Scenario shrink(Scenario scenario, Rule rule) {
    for (int i = scenario.events().size() - 1; i >= 0; i--) {
      List<Event> fewer = new ArrayList<>(scenario.events());
      fewer.remove(i);
      if (run(scenario.with(fewer)).filter(violation -> violation.rule == rule).isPresent()) {
        return shrink(scenario.with(fewer), rule);
      }
    }
    return scenario;
  }

  private void run() {
    Agreement agreement = new Agreement(world);
    world.onSent = agreement::onSent;
    world.timeline.every(SECOND, agreement::check);
    long lastMillis = 0;
    for (Event event : scenario.events()) {
      world.timeline.at(
          (WARM_UP_MILLIS + event.atMillis()) * MILLISECOND,
          () -> {
            world.apply(event);
            agreement.onEvent();
          });
      lastMillis = Math.max(lastMillis, event.endMillis());
    }
    world.timeline.run((WARM_UP_MILLIS + lastMillis) * MILLISECOND);
    Truth truth = new Truth(world);
    Set<Prefix> gone = new HashSet<>(world.givenUp);
    world.hosts.stream()
        .filter(host -> !host.isRunning())
        .forEach(host -> host.addresses.values().forEach(each -> gone.add(Prefix.host(each))));
    // RFC 3626 cannot tell a node that has missed a withdrawal. It must wait for the validity.
    converge(
        scenario.settlingSeconds(truth.diameter()),
        new Routes(world, truth, scenario.allRepair() ? Set.of() : gone));
    stay(truth, new Routes(world, truth, Set.of()));
    // Or the rule of agreement would have had nothing to compare.
    for (int second = 0; scenario.allRepair() && !agreement.isReached(truth); second++) {
      if (second == (scenario.loss() == Loss.NONE ? 15 : 300)) {
        throw new Violation(Rule.AGREEMENT, world.timeline.nowNanos(), "the digests differ");
      }
      world.timeline.run(SECOND);
    }
  }

  private void converge(int seconds, Routes routes) {
    Optional<String> fault = Optional.empty();
    for (int second = 0; second < seconds; second++) {
      world.timeline.run(SECOND);
      // A mesh that has not yet noticed an event may look right too, so only the end counts.
      if (second >= Math.min(60, seconds * 2 / 3)) {
        fault = routes.faultByCosts(tolerance());
        if (fault.isEmpty()) {
          return;
        }
      }
    }
    throw new Violation(Rule.CONVERGENCE, world.timeline.nowNanos(), fault.orElseThrow());
  }

  /**
   * Among nodes that repair, all share one graph. Elsewhere the fish-eye and surcharges blur it.
   */
  private double tolerance() {
    return scenario.allRepair() && !scenario.slowTimers() ? 1 : Double.POSITIVE_INFINITY;
  }

  /** For longer than anything from before the last event can be valid. */
  private void stay(Truth truth, Routes routes) {
    boolean isLossy = scenario.loss() != Loss.NONE;
    world.onRouteLost =
        (host, destination) -> {
          long nowNanos = world.timeline.nowNanos();
          // Without repair, nothing mends a run of lost floods.
          boolean hasCause =
              isLossy && (!scenario.allRepair() || nowNanos - world.linkLostNanos < 20 * SECOND);
          if (truth.wants(host, destination) && !hasCause) {
            throw new Violation(
                Rule.STABILITY, nowNanos, "node " + host.index + " loses " + destination);
          }
        };
    world.timeline.run((scenario.validitySeconds() + 20) * SECOND);
    if (!isLossy) {
      routes
          .faultByHops(1)
          .or(() -> routes.faultByCosts(1.01))
          .ifPresent(
              fault -> {
                throw new Violation(Rule.STABILITY, world.timeline.nowNanos(), fault);
              });
    }
  }
}
