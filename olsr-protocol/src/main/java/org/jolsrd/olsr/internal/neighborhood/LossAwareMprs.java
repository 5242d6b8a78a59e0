package org.jolsrd.olsr.internal.neighborhood;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * Chooses as few relays as bring a flood to each node within two hops 19 times in 20, or as often
 * as the links allow. Chances are kept as the negative logarithm of a miss, so that they add up.
 */
final class LossAwareMprs {
  private static final double WANTED = -Math.log(0.05);

  /** A relay that saves fewer than a quarter of one node's misses is not worth its packets. */
  private static final double LEAST_GAIN = -Math.log(0.75);

  /** Keeps the choice from following every small change of cost. */
  private static final double INCUMBENCY = 1.2;

  private static final class Target {
    double need = WANTED;
    boolean isCovered;
  }

  private record Way(Target target, double gain) {}

  private final Map<Neighbor, List<Way>> candidates = new LinkedHashMap<>();

  private LossAwareMprs() {}

  /** Adds to {@code mprs}, given the ways to each node. */
  static void add(
      Map<Address, List<Relay>> relays,
      LinkSet links,
      Set<Neighbor> incumbents,
      Set<Neighbor> mprs) {
    LossAwareMprs cover = new LossAwareMprs();
    relays.forEach((node, ways) -> cover.addTarget(links.neighbor(node), ways));
    mprs.forEach(cover::take);
    for (Neighbor best = cover.best(incumbents); best != null; best = cover.best(incumbents)) {
      mprs.add(best);
      cover.take(best);
    }
  }

  private void addTarget(@Nullable Neighbor direct, List<Relay> ways) {
    Target target = new Target();
    if (direct != null && direct.isSymmetric()) {
      target.need -= gain(delivery(direct.cost()));
      target.isCovered = true;
    }
    for (Relay way : ways) {
      candidates
          .computeIfAbsent(way.neighbor(), unused -> new ArrayList<>())
          .add(new Way(target, gain(delivery(way.firstCost()) * delivery(way.secondCost()))));
    }
  }

  /** Too low for a slow link that loses nothing, which errs towards more relays. */
  private static double delivery(int cost) {
    return Math.min(1, Math.sqrt((double) Metric.UNIT_COST / cost));
  }

  private static double gain(double delivery) {
    return Math.min(WANTED, -Math.log1p(-delivery));
  }

  private @Nullable Neighbor best(Set<Neighbor> incumbents) {
    Neighbor best = null;
    double most = 0;
    for (Map.Entry<Neighbor, List<Way>> candidate : candidates.entrySet()) {
      double gain = 0;
      boolean isNeeded = false;
      for (Way way : candidate.getValue()) {
        gain += Math.max(0, Math.min(way.target.need, way.gain));
        isNeeded |= !way.target.isCovered;
      }
      gain *= incumbents.contains(candidate.getKey()) ? INCUMBENCY : 1;
      if (gain > most && (isNeeded || gain >= LEAST_GAIN)) {
        best = candidate.getKey();
        most = gain;
      }
    }
    return best;
  }

  private void take(Neighbor relay) {
    for (Way way : Objects.requireNonNullElse(candidates.remove(relay), List.<Way>of())) {
      way.target.need -= way.gain;
      way.target.isCovered = true;
    }
  }
}
