package org.jolsrd.lab.sim.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** When the links of a map lose their frames. Each direction fares on its own. */
public final class Losses {
  private static final double MEAN_OUTAGE_NANOS = 2.0 * SECOND;

  /** How a link's share of lost frames is spread. */
  public enum Pattern {
    /** Each frame is lost by chance. */
    STEADY,
    /** All frames are lost in outages of 2 s on average, which take that share of the time. */
    BURSTY
  }

  private final Pattern pattern;
  private final List<Map<Integer, Direction>> directions = new ArrayList<>();

  /** The outages depend on the seed alone, so that all daemons meet the same ones. */
  public Losses(MeshMap map, Pattern pattern, long seed) {
    this.pattern = pattern;
    SplittableRandom random = new SplittableRandom(seed);
    for (Map<Integer, Double> links : map.deliveries()) {
      Map<Integer, Direction> own = new HashMap<>();
      links.forEach((to, delivery) -> own.put(to, new Direction(delivery, random.split())));
      directions.add(own);
    }
  }

  /** The chance that a frame arrives. Time must not go back. */
  public double chance(long nowNanos, int from, int to) {
    Direction direction = directions.get(from).get(to);
    if (direction == null) {
      return 0;
    }
    return pattern == Pattern.STEADY ? direction.delivery : direction.isUp(nowNanos) ? 1 : 0;
  }

  private static final class Direction {
    final double delivery;
    private final RandomGenerator random;
    private boolean up;
    private double untilNanos;

    Direction(double delivery, RandomGenerator random) {
      this.delivery = delivery;
      this.random = random;
      up = random.nextDouble() < delivery;
      untilNanos = delivery == 0 ? Double.POSITIVE_INFINITY : nextSpanNanos();
    }

    boolean isUp(long nowNanos) {
      while (nowNanos >= untilNanos) {
        up = !up;
        untilNanos += nextSpanNanos();
      }
      return up;
    }

    private double nextSpanNanos() {
      return random.nextExponential() * MEAN_OUTAGE_NANOS * (up ? delivery / (1 - delivery) : 1);
    }
  }
}
