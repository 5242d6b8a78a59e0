package org.jolsrd.olsr.internal.emission;

import com.google.common.collect.Comparators;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Tc;
import org.jspecify.annotations.Nullable;

/**
 * Which changes of this node's links are worth a flood. All nodes, this one too, route by what was
 * last flooded, so holding a change back makes no loop.
 */
final class LinkNews {
  /** In rising order of importance. */
  enum Kind {
    NONE,
    /** Too small to matter, or on a link that no path takes. */
    DRIFT,
    COSTS,
    SHARP_RISE,
    /** A link that was kept as a last resort works again. */
    RECOVERY,
    LOST_NEIGHBOR,
    NEW_NEIGHBOR;

    boolean isUrgent() {
      return compareTo(COSTS) > 0;
    }
  }

  /** What to advertise with the next flood, and the most important of its changes. */
  record Revision(
      List<Tc.Entry> entries,
      Kind kind,
      List<Address> cameUp,
      List<Address> improved,
      List<Address> worsened) {}

  private static final double NOTABLE_RATIO = 1.2;

  private final LocalNode local;
  private final LinkStateDatabase database;
  private final FlapDamping damping = new FlapDamping();

  LinkNews(LocalNode local, LinkStateDatabase database) {
    this.local = local;
    this.database = database;
  }

  /** Both lists are sorted by address. */
  Revision revise(long nowNanos, List<Tc.Entry> advertised, List<Tc.Entry> measured) {
    boolean quiet = local.allNodesRepair(nowNanos);
    List<Tc.Entry> entries = new ArrayList<>();
    List<Address> cameUp = new ArrayList<>();
    List<Address> improved = new ArrayList<>();
    List<Address> worsened = new ArrayList<>();
    Kind most = Kind.NONE;
    for (int a = 0, m = 0; a < advertised.size() || m < measured.size(); ) {
      int order =
          a == advertised.size()
              ? 1
              : m == measured.size()
                  ? -1
                  : advertised.get(a).address().compareTo(measured.get(m).address());
      Address neighbor = (order <= 0 ? advertised.get(a) : measured.get(m)).address();
      Tc.Entry old = order <= 0 ? advertised.get(a++) : null;
      Tc.Entry next = order >= 0 ? measured.get(m++) : null;
      int oldCost = cost(old);
      int cost = cost(next);
      Kind kind = Objects.equals(old, next) ? Kind.NONE : kind(oldCost, cost);
      long distance = kind == Kind.NONE ? 0 : database.distance(neighbor);
      boolean improves = NOTABLE_RATIO * cost <= oldCost;
      if (!improves) {
        damping.onUnimproved(nowNanos, neighbor);
      }
      if (quiet && improves && distance != Long.MAX_VALUE && damping.holds(nowNanos, neighbor)) {
        next = old;
        kind = Kind.NONE;
      } else if (improves) {
        improved.add(neighbor);
      }
      // Every shortest path over a link is also this node's own shortest path to its far end.
      boolean isUnused = distance < Math.min(oldCost, cost);
      if (quiet
          && isUnused
          && (damping.isFlapping(nowNanos, neighbor) || (old != null && next != null))) {
        kind = Comparators.min(kind, Kind.DRIFT);
      }
      if (kind == Kind.NEW_NEIGHBOR || kind == Kind.RECOVERY) {
        cameUp.add(neighbor);
      } else if (cost >= NOTABLE_RATIO * oldCost) {
        worsened.add(neighbor);
      }
      if (next != null) {
        entries.add(next);
      }
      most = Comparators.max(most, kind);
    }
    return new Revision(List.copyOf(entries), most, cameUp, improved, worsened);
  }

  void onAdvertised(long nowNanos, Revision revision) {
    damping.onImproved(nowNanos, revision.improved);
    damping.onWorsened(nowNanos, revision.worsened);
  }

  private int cost(Tc.@Nullable Entry entry) {
    return entry == null ? Metric.INFINITE_COST : local.costs().of(entry.quality());
  }

  private Kind kind(int oldCost, int cost) {
    if (oldCost == Metric.INFINITE_COST || cost == Metric.INFINITE_COST) {
      return cost < oldCost ? Kind.NEW_NEIGHBOR : Kind.LOST_NEIGHBOR;
    }
    if (Costs.isSharpRise(oldCost, cost)) {
      return Kind.SHARP_RISE;
    }
    if (local.dialect() == Dialect.LQ
        && oldCost == local.costs().lastResortCost()
        && cost < oldCost) {
      return Kind.RECOVERY;
    }
    return Math.max(oldCost, cost) >= NOTABLE_RATIO * Math.min(oldCost, cost)
        ? Kind.COSTS
        : Kind.DRIFT;
  }
}
