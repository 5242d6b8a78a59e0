package org.jolsrd.sensing;

import org.jspecify.annotations.Nullable;

/** One neighbour's SNR. While nothing arrives, the reading before it stands. */
public final class SnrTracker {
  /** The weakest signal that can be received, and the noise floor where a driver reports none. */
  public static final int FLOOR_DBM = -95;

  /** How far the true SNR may wander between two readings, as a variance. */
  private static final double DRIFT_DB2 = 0.5;

  private static final double SCATTER_SMOOTHING = 0.05;

  private double snrDb;
  private boolean heard;
  private double filteredDb;
  private double uncertaintyDb2;
  private double scatterDb2;

  /** A null signal is a packet that was lost. */
  public void onReading(@Nullable Integer signalDbm, @Nullable Integer noiseDbm) {
    if (signalDbm == null && heard) {
      return;
    }
    double previousDb = snrDb;
    snrDb = (signalDbm == null ? FLOOR_DBM : signalDbm) - (noiseDbm == null ? FLOOR_DBM : noiseDbm);
    if (heard) {
      filter(snrDb - previousDb);
    } else {
      filteredDb = snrDb;
    }
    heard = signalDbm != null;
  }

  /** A Kalman filter that takes its measurement noise from the steps between readings. */
  private void filter(double stepDb) {
    scatterDb2 += SCATTER_SMOOTHING * (stepDb * stepDb / 2 - scatterDb2);
    uncertaintyDb2 += DRIFT_DB2;
    double gain = uncertaintyDb2 / (uncertaintyDb2 + scatterDb2);
    filteredDb += gain * (snrDb - filteredDb);
    uncertaintyDb2 *= 1 - gain;
  }

  /** The latest reading. */
  public double snrDb() {
    return snrDb;
  }

  /** With fading averaged out; steady readings are followed without lag. */
  public double filteredDb() {
    return filteredDb;
  }

  public boolean hasSignal() {
    return heard;
  }
}
