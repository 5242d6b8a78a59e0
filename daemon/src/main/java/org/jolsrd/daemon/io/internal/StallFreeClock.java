package org.jolsrd.daemon.io.internal;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.function.LongSupplier;
import org.jolsrd.olsr.BeaconService;

/**
 * A monotonic clock that stands still while the routing thread is not allowed to run. Our own stall
 * is no neighbour's silence: their packets wait in the socket, and the kernel forwards on.
 */
public final class StallFreeClock {
  /** The daemon's clock, which is 0 at start. */
  public static final StallFreeClock DAEMON = new StallFreeClock(System::nanoTime);

  /** Any later than this, and a beacon that waits in the socket would count as lost. */
  private static final long MAX_LATE_NANOS = 100 * MILLISECOND;

  private final LongSupplier source;
  private final long startNanos;
  private long stalledNanos;
  private long horizonNanos = NEVER;

  StallFreeClock(LongSupplier source) {
    this.source = source;
    startNanos = source.getAsLong();
  }

  public synchronized long nowNanos() {
    long elapsedNanos = source.getAsLong() - startNanos;
    stalledNanos = Math.max(stalledNanos, elapsedNanos - horizonNanos);
    return elapsedNanos - stalledNanos;
  }

  /** The routing thread means to run again by then. The clock will not go far past it. */
  public synchronized void expectBy(long deadlineNanos) {
    // A whole beacon interval always passes, so a thread that is starved again and again still
    // sends in each turn that it gets.
    long fromNanos = Math.max(nowNanos() + BeaconService.INTERVAL_NANOS, deadlineNanos);
    horizonNanos = deadlineNanos == NEVER ? NEVER : fromNanos + MAX_LATE_NANOS;
  }

  /** All the time that the clock has stood still. */
  public synchronized long stalledNanos() {
    return stalledNanos;
  }
}
