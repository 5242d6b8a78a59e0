package org.jolsrd.olsr.wire;

/** The mantissa and exponent form of validity and emission times (RFC 3626, section 18.3). */
public final class TimeByte {
  private static final long UNIT_NANOS = 1_000_000_000 / 256;

  private TimeByte() {}

  public static long toNanos(int timeByte) {
    return ((16 + (timeByte >> 4)) * UNIT_NANOS) << (timeByte & 15);
  }

  /** Rounds up, so that nothing expires before it was meant to; saturates at 3968 s. */
  public static int fromNanos(long nanos) {
    for (int exponent = 0; exponent < 16; exponent++) {
      long step = UNIT_NANOS << exponent;
      if (nanos <= 31 * step) {
        return (int) Math.max(0, (nanos + step - 1) / step - 16) << 4 | exponent;
      }
    }
    return 0xFF;
  }
}
