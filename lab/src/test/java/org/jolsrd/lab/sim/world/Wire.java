package org.jolsrd.lab.sim.world;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.random.RandomGenerator;
import org.jolsrd.lab.sim.world.Scenario.Loss;

/** One direction of a link. */
final class Wire {
  private static final double MEAN_OUTAGE_NANOS = 2.0 * SECOND;

  final Host from;
  final String fromInterface;
  final Host to;
  final String toInterface;
  boolean isCut;

  private final Loss loss;
  private final double delivery;
  private final RandomGenerator random;
  private boolean isUp;
  private double untilNanos;

  Wire(
      Host from,
      int fromInterface,
      Host to,
      int toInterface,
      Loss loss,
      double delivery,
      RandomGenerator random) {
    this.from = from;
    this.fromInterface = "mesh" + fromInterface;
    this.to = to;
    this.toInterface = "mesh" + toInterface;
    this.loss = delivery == 1 ? Loss.NONE : loss;
    this.delivery = delivery;
    this.random = random;
  }

  boolean loses(long nowNanos) {
    if (loss != Loss.BURSTY) {
      return loss == Loss.STEADY && random.nextDouble() >= delivery;
    }
    while (nowNanos >= untilNanos) {
      isUp = !isUp;
      untilNanos +=
          random.nextExponential() * MEAN_OUTAGE_NANOS * (isUp ? delivery / (1 - delivery) : 1);
    }
    return !isUp;
  }
}
