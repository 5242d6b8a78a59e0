package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.SECOND;

/**
 * Whether the mesh has a node that cannot ask for repair. Its neighbours know, and everyone passes
 * on the time that is left. That shrinks with every hop, so the rumour dies without its source.
 */
public final class LegacyPresence {
  private long untilNanos;

  public boolean isPresent(long nowNanos) {
    return nowNanos < untilNanos;
  }

  /** Tells whether that is news. */
  public boolean extend(long nowNanos, int seconds) {
    boolean isNews = !isPresent(nowNanos) && seconds > 0;
    untilNanos = Math.max(untilNanos, nowNanos + seconds * SECOND);
    return isNews;
  }

  public int secondsLeft(long nowNanos) {
    return (int) Math.max(0, (untilNanos - nowNanos) / SECOND);
  }
}
