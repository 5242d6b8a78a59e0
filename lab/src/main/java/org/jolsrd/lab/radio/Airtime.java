package org.jolsrd.lab.radio;

import java.util.stream.IntStream;
import org.jolsrd.lab.radio.internal.LegacyPhy;

/** The time of an 802.11b/g attempt by a rate's place in the table, looked up for full frames. */
public final class Airtime {
  public static final int FULL_BYTES = 1500;
  public static final int RATES = LegacyPhy.INSTANCE.rates().size();

  private static final int RETRIES = 7;
  private static final double[] FULL_MICROS =
      IntStream.range(0, RATES * RETRIES)
          .mapToDouble(i -> LegacyPhy.INSTANCE.attemptMicros(i / RETRIES, FULL_BYTES, i % RETRIES))
          .toArray();

  private Airtime() {}

  public static double attemptMicros(int rate, int bytes, int retry) {
    return bytes == FULL_BYTES
        ? FULL_MICROS[rate * RETRIES + Math.min(retry, RETRIES - 1)]
        : LegacyPhy.INSTANCE.attemptMicros(rate, bytes, retry);
  }
}
