package org.jolsrd.daemon.node.internal.gateway;

import com.google.common.collect.EvictingQueue;
import java.util.Collections;
import java.util.Queue;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jspecify.annotations.Nullable;

/** Notices that a route has come to lead over a silent link, for want of a way round it. */
final class CostWatch {
  /** Two lost beacons add at least 9 to a link's cost, and a way round may have taken a part. */
  private static final long JUMP_COST = 7L * Metric.UNIT_COST;

  /** A node's neighbours do not all notice its silence at the same tick. */
  private static final int REMEMBERED_TICKS = 30;

  private final Queue<Long> costs = EvictingQueue.create(REMEMBERED_TICKS);

  /** Call at each tick. */
  boolean hasJumped(@Nullable Route route) {
    if (route == null) {
      return false;
    }
    costs.add(route.cost());
    return route.cost() - Collections.min(costs) >= JUMP_COST;
  }

  void forget() {
    costs.clear();
  }
}
