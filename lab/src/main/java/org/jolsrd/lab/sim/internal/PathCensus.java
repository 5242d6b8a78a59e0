package org.jolsrd.lab.sim.internal;

import java.util.Arrays;

/**
 * Follows the next hops at many moments, and counts where they lead. Pairs that the map does not
 * connect are left out.
 */
public final class PathCensus {
  /** In place of a next hop. */
  public static final int NO_ROUTE = -1;

  private enum Fate {
    UNKNOWN,
    BEING_FOLLOWED,
    ARRIVES,
    LOOPS,
    STRANDED
  }

  private final Losses losses;
  private final int[] islands;
  private long pairs;
  private long looping;
  private long stranded;
  private double delivered;

  public PathCensus(MeshMap map, Losses losses) {
    islands = map.islands();
    this.losses = losses;
  }

  /** Takes the next hops by node and destination. */
  public void add(long nowNanos, int[][] nextHops) {
    int size = nextHops.length;
    Fate[] fates = new Fate[size];
    double[] chances = new double[size];
    int[] path = new int[size];
    for (int destination = 0; destination < size; destination++) {
      Arrays.fill(fates, Fate.UNKNOWN);
      fates[destination] = Fate.ARRIVES;
      chances[destination] = 1;
      for (int source = 0; source < size; source++) {
        int length = 0;
        int at = source;
        for (; at != NO_ROUTE && fates[at] == Fate.UNKNOWN; at = nextHops[at][destination]) {
          fates[at] = Fate.BEING_FOLLOWED;
          path[length++] = at;
        }
        Fate fate =
            at == NO_ROUTE
                ? Fate.STRANDED
                : fates[at] == Fate.BEING_FOLLOWED ? Fate.LOOPS : fates[at];
        while (length > 0) {
          int node = path[--length];
          fates[node] = fate;
          chances[node] =
              fate == Fate.ARRIVES ? chances[at] * losses.chance(nowNanos, node, at) : 0;
          if (islands[node] == islands[destination]) {
            count(fate, chances[node]);
          }
          at = node;
        }
      }
    }
  }

  private void count(Fate fate, double chance) {
    pairs++;
    looping += fate == Fate.LOOPS ? 1 : 0;
    stranded += fate == Fate.STRANDED ? 1 : 0;
    delivered += chance;
  }

  public double loopingPercent() {
    return 100.0 * looping / pairs;
  }

  /** Pairs whose source, or a node on whose way, has no route. */
  public double strandedPercent() {
    return 100.0 * stranded / pairs;
  }

  /** Of one frame between every pair at every moment, with no retries. */
  public double lostPercent() {
    return 100 * (1 - delivered / pairs);
  }
}
