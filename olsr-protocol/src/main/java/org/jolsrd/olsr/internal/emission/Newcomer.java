package org.jolsrd.olsr.internal.emission;

import org.jolsrd.olsr.internal.local.Costs;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.wire.Tc;

/**
 * A node that has just joined must wait for stock nodes to repeat their aliases and networks, and
 * would drop the traffic to those meanwhile. So it makes its links look dear, like a stub router
 * (RFC 6987). That steers only transit: a path to this node has none of the links in its TC, and
 * its own routes go by the true costs, which makes no loop since they are never higher.
 */
final class Newcomer {
  /** A cost of 16. A detour that is dearer than that loses too much to be of help. */
  private static final int QUALITY = 64;

  private final LocalNode local;
  private boolean isInformed;
  private long linkedNanos;
  private long learningUntilNanos;
  private boolean shunsTransit;

  Newcomer(LocalNode local) {
    this.local = local;
  }

  /** An earlier process has left its routes in the kernel. */
  void onResumed(long nowNanos) {
    isInformed = true;
    linkedNanos = nowNanos;
  }

  /** Tells whether the mesh must hear of a change. */
  boolean update(long nowNanos, boolean hasLinks) {
    if (hasLinks) {
      long learningNanos = local.learningNanos();
      if (!isInformed || nowNanos - linkedNanos > learningNanos) {
        learningUntilNanos = nowNanos + learningNanos;
      }
      isInformed = true;
      linkedNanos = nowNanos;
    }
    boolean before = shunsTransit;
    // With one of olsrd's own algorithms, a node does as olsrd does.
    shunsTransit =
        nowNanos < learningUntilNanos
            && local.settings().economies().contains(Economy.REPAIR)
            && !local.isQuiet(nowNanos);
    return shunsTransit != before;
  }

  /** A TC as the mesh is to hear it. */
  Tc price(Tc tc) {
    if (!shunsTransit) {
      return tc;
    }
    Costs costs = local.costs();
    int dear = costs.quality(QUALITY, QUALITY);
    return new Tc(
        tc.ansn(),
        tc.lowerBorder(),
        tc.upperBorder(),
        tc.entries().stream()
            .map(
                entry ->
                    costs.of(entry.quality()) < costs.of(dear)
                        ? new Tc.Entry(entry.address(), dear)
                        : entry)
            .toList());
  }
}
