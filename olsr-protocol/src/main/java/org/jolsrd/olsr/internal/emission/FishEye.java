package org.jolsrd.olsr.internal.emission;

import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Message;

/** How far each periodic TC travels where repeats are not rare. */
final class FishEye {
  /** olsrd's: near nodes hear every TC, far nodes one in eight. */
  private static final int[] TTLS = {2, 8, 2, 16, 2, 8, 2, Message.MAX_TTL};

  private static final int FULL_FLOODS_AT_START = 32;

  private final LocalNode local;
  private int fullFloodsOwed = FULL_FLOODS_AT_START;
  private int step;
  private long lastFullFloodNanos;

  FishEye(LocalNode local) {
    this.local = local;
  }

  int nextTtl(long nowNanos, Timing timing) {
    // Far nodes need three TCs within the validity, whatever the fish-eye says.
    boolean overdue =
        nowNanos + timing.intervalNanos() - lastFullFloodNanos > timing.validityNanos() / 3;
    boolean applies = local.settings().fishEye() && local.dialect() == Dialect.LQ;
    return applies && !overdue && fullFloodsOwed == 0
        ? TTLS[step++ % TTLS.length]
        : Message.MAX_TTL;
  }

  void onFullFlood(long nowNanos) {
    fullFloodsOwed = Math.max(0, fullFloodsOwed - 1);
    lastFullFloodNanos = nowNanos;
    step = 0;
  }
}
