package org.jolsrd.sensing;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One neighbour's SNR. While nothing arrives, the reading before it stands. */
public final class SnrTracker {
  /** The weakest signal that can be received, and the noise floor where a driver reports none. */
  public static final int FLOOR_DBM = -95;

  /** Those of the filters that compete, from one for a runner to one for a roof. */
  private static final double[] GAINS = {1, 0.5, 0.25, 0.1, 0.03};

  private static final double MISS_SMOOTHING = 0.04;

  /** A filter that misses by a tenth more than the best has a third of its say. */
  private static final double SELECTIVITY = 12;

  private final double[] levelsDb = new double[GAINS.length];

  /** Each filter's mean squared error in forecasting the next reading. */
  private final double[] missesDb2 = new double[GAINS.length];

  private double snrDb;
  private boolean heard;
  private double filteredDb;

  /** A null signal is a packet that was lost. */
  public void onReading(@Nullable Integer signalDbm, @Nullable Integer noiseDbm) {
    if (signalDbm == null && heard) {
      return;
    }
    snrDb = (signalDbm == null ? FLOOR_DBM : signalDbm) - (noiseDbm == null ? FLOOR_DBM : noiseDbm);
    if (heard) {
      filter();
    } else {
      filteredDb = snrDb;
      Arrays.fill(levelsDb, snrDb);
    }
    heard = signalDbm != null;
  }

  /** Mixes the filters by how well each has lately forecast the readings. */
  private void filter() {
    for (int i = 0; i < GAINS.length; i++) {
      double missDb = snrDb - levelsDb[i];
      missesDb2[i] += MISS_SMOOTHING * (missDb * missDb - missesDb2[i]);
      levelsDb[i] += GAINS[i] * missDb;
    }
    double leastDb2 = Doubles.min(missesDb2);
    double total = 0;
    double sumDb = 0;
    for (int i = 0; i < GAINS.length; i++) {
      double weight = Math.pow((leastDb2 + 0.01) / (missesDb2[i] + 0.01), SELECTIVITY);
      total += weight;
      sumDb += weight * (levelsDb[i] - snrDb);
    }
    filteredDb = snrDb + sumDb / total;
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
