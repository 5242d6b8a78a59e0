package org.jolsrd.olsr.internal.neighborhood;

import static org.jolsrd.olsr.Nanos.NEVER;

import org.jolsrd.olsr.internal.local.Durations;

/**
 * Whether a link that silence has made unusable is kept, at the highest cost. A short fade then
 * removes no route that has no other way, and gives olsrd no cause to say farewell.
 */
final class LastResort {
  private long heardNanos;
  private long untilNanos;
  private boolean wasUsable;

  void onPacket(long nowNanos) {
    heardNanos = nowNanos;
    untilNanos = Math.min(untilNanos, nowNanos + Durations.RECOVERY_NANOS);
  }

  /** Takes the link's state as measured, and tells whether it is to be kept in spite of that. */
  boolean keeps(long nowNanos, boolean symmetric, boolean usable) {
    if (!symmetric || usable) {
      untilNanos = 0;
    } else if (wasUsable && nowNanos - heardNanos >= Durations.SILENCE_NANOS) {
      untilNanos = NEVER;
    }
    wasUsable = symmetric && usable;
    return nowNanos < untilNanos;
  }

  /** Whether the link is kept, and nothing has come over it since. */
  boolean isSilent() {
    return untilNanos == NEVER;
  }

  long heardNanos() {
    return heardNanos;
  }

  void giveUp() {
    untilNanos = 0;
  }
}
