package org.jolsrd.olsr.internal.emission;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.List;
import java.util.function.Predicate;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Tc;

/**
 * A node that has just joined must wait for stock nodes to repeat their aliases and networks, and
 * would drop the traffic to those meanwhile. So its links are made to look dear, like a stub
 * router's (RFC 6987). olsrd gets the same from the slow start of its link qualities.
 */
final class Newcomers {
  /** A detour that is dearer than this loses too much to be of help. */
  private static final int SURCHARGE = 15 * Metric.UNIT_COST;

  private final LocalNode local;
  private final LinkStateDatabase database;
  private long linkedNanos = NEVER;

  /** Until then every other node is new to this one, which tells nothing about them. */
  private long learningUntilNanos = NEVER;

  private long shunsUntilNanos;
  private boolean shunsTransit;

  Newcomers(LocalNode local, LinkStateDatabase database) {
    this.local = local;
    this.database = database;
  }

  /** An earlier process has left its routes in the kernel, so transit need not be shunned. */
  void onResumed(long nowNanos) {
    linkedNanos = nowNanos;
    learningUntilNanos = nowNanos + local.learningNanos();
  }

  /** Tells whether this node has begun or ceased to shun transit. */
  boolean update(long nowNanos, boolean hasLinks) {
    if (hasLinks) {
      if (linkedNanos == NEVER || nowNanos - linkedNanos > local.learningNanos()) {
        learningUntilNanos = nowNanos + local.learningNanos();
        shunsUntilNanos = learningUntilNanos;
      }
      linkedNanos = nowNanos;
    }
    boolean before = shunsTransit;
    shunsTransit = nowNanos < shunsUntilNanos && applies(nowNanos);
    return shunsTransit != before;
  }

  /** Makes the links to new neighbours dear, unless they do so themselves as ours do. */
  List<Tc.Entry> surchargeNewNeighbors(long nowNanos, List<Tc.Entry> measured) {
    if (nowNanos < learningUntilNanos || !applies(nowNanos)) {
      return measured;
    }
    long sinceNanos = Math.max(learningUntilNanos, nowNanos - local.learningNanos());
    Predicate<Address> isNew =
        node ->
            database.reachedNanos(node) >= sinceNanos && !database.hasRecordSince(node, sinceNanos);
    return measured.stream()
        .map(entry -> isNew.test(entry.address()) ? dearer(entry) : entry)
        .toList();
  }

  /**
   * Our TC as the mesh is to hear it. No path to this node has a link of that TC, and its own
   * routes keep the true costs, which makes no loop since they are never higher.
   */
  Tc surchargeOwnLinks(Tc tc) {
    return shunsTransit
        ? new Tc(
            tc.ansn(),
            tc.lowerBorder(),
            tc.upperBorder(),
            tc.entries().stream().map(this::dearer).toList())
        : tc;
  }

  /** Repair teaches a newcomer all at once. With one of olsrd's algorithms, we do as olsrd does. */
  private boolean applies(long nowNanos) {
    return local.settings().economies().contains(Economy.REPAIR) && !local.allNodesRepair(nowNanos);
  }

  private Tc.Entry dearer(Tc.Entry entry) {
    return new Tc.Entry(entry.address(), local.costs().plus(entry.quality(), SURCHARGE));
  }
}
