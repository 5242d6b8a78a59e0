package org.jolsrd.daemon.status;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jolsrd.daemon.io.Loop;

/** Hands out snapshots, so seldom that no number of readers can take up the routing loop. */
public final class StatusSource {
  private static final long MIN_AGE_NANOS = 50 * MILLISECOND;

  /** A snapshot is reused for so many times as long as it took. */
  private static final int REUSE_FACTOR = 20;

  private final Loop routing;
  private final Supplier<Status> snapshot;
  private WeakReference<Status> latest = new WeakReference<>(null);
  private long reuseUntilNanos;
  private long lastTookNanos;

  public StatusSource(Loop routing, Supplier<Status> snapshot) {
    this.routing = routing;
    this.snapshot = snapshot;
  }

  /** Waits for the routing loop, so it is not for that loop's thread. */
  public synchronized Status get() {
    Status status = Loop.nowNanos() < reuseUntilNanos ? latest.get() : null;
    if (status == null) {
      long startNanos = Loop.nowNanos();
      status = routing.call(snapshot::get).join();
      latest = new WeakReference<>(status);
      // One slow snapshot, such as the first, says nothing of the next, and would leave stale
      // answers.
      long tookNanos = Loop.nowNanos() - startNanos;
      reuseUntilNanos =
          Loop.nowNanos()
              + Math.min(
                  SECOND,
                  Math.max(MIN_AGE_NANOS, REUSE_FACTOR * Math.min(tookNanos, lastTookNanos)));
      lastTookNanos = tookNanos;
    }
    return status;
  }
}
