package org.jolsrd.lqe;

/** One neighbour's delivery ratio by rate and whole dB, learnt from the frames sent to it. */
public final class SnrMap {
  /** An SNR outside this range counts as its nearer end. */
  public static final int MIN_DB = -10;

  public static final int MAX_DB = 69;

  private final float[][] cells = new float[RateTable.RATES.size()][MAX_DB - MIN_DB + 1];

  /** The universal map. */
  public SnrMap() {
    for (Rate rate : RateTable.RATES) {
      for (int db = MIN_DB; db <= MAX_DB; db++) {
        row(rate)[column(db)] = (float) RateTable.universalDelivery(rate, db);
      }
    }
  }

  public double delivery(Rate rate, double snrDb) {
    return row(rate)[column(snrDb)];
  }

  /** Moves one cell towards what a second of traffic showed. */
  public void update(Rate rate, double snrDb, long attempts, long acks, double smoothing) {
    row(rate)[column(snrDb)] =
        (float) (smoothing * acks / attempts + (1 - smoothing) * delivery(rate, snrDb));
  }

  private float[] row(Rate rate) {
    return cells[RateTable.indexOf(rate)];
  }

  private static int column(double snrDb) {
    return (int) Math.max(MIN_DB, Math.min(MAX_DB, Math.round(snrDb))) - MIN_DB;
  }
}
