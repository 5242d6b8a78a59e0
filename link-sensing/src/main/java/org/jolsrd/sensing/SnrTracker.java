package org.jolsrd.sensing;

import org.jspecify.annotations.Nullable;

/** One neighbour's SNR. While nothing arrives, the reading before it stands. */
public final class SnrTracker {
  /** The weakest signal that can be received, and the noise floor where a driver reports none. */
  public static final int FLOOR_DBM = -95;

  private double snrDb;
  private boolean heard;

  /** A null signal is a packet that was lost. */
  public void onReading(@Nullable Integer signalDbm, @Nullable Integer noiseDbm) {
    if (signalDbm != null || !heard) {
      snrDb =
          (signalDbm == null ? FLOOR_DBM : signalDbm) - (noiseDbm == null ? FLOOR_DBM : noiseDbm);
      heard = signalDbm != null;
    }
  }

  public double snrDb() {
    return snrDb;
  }

  public boolean hasSignal() {
    return heard;
  }
}
