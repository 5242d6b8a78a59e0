package org.jolsrd.lab.sim.world;

/** A rule that a simulated mesh has broken. */
final class Violation extends RuntimeException {
  private static final long serialVersionUID = 1;

  enum Rule {
    /** Equal digests mean equal routing input. */
    AGREEMENT,
    /** Soon after the last event all routes are right. */
    CONVERGENCE,
    /** They stay so. */
    STABILITY,
    /** No daemon throws. */
    SURVIVAL
  }

  final Rule rule;

  Violation(Rule rule, long nowNanos, String what) {
    super(
        "%s, at %d ms: %s".formatted(rule, nowNanos / 1_000_000 - Trial.WARM_UP_MILLIS, what),
        null,
        false,
        false);
    this.rule = rule;
  }
}
