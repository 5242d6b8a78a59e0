package org.jolsrd.lqe;

import java.util.stream.IntStream;

/**
 * One neighbour's delivery ratio by rate and whole dB, learnt from the frames sent to it. A cell
 * without frames follows the map's {@link Fit}.
 */
public final class SnrMap {
  /** An SNR outside this range counts as its nearer end. */
  public static final int MIN_DB = -10;

  public static final int MAX_DB = 69;

  private static final int COLUMNS = MAX_DB - MIN_DB + 1;
  private static final double MAX_FRAMES = 1e6;

  private final float[] deliveries = new float[RateTable.RATES.size() * COLUMNS];

  /** How many frames each cell rests on. */
  private final float[] frames = new float[deliveries.length];

  private Fit fit = Fit.UNIVERSAL;
  private int bootstrapSeconds;

  public SnrMap copy() {
    SnrMap copy = new SnrMap();
    System.arraycopy(deliveries, 0, copy.deliveries, 0, deliveries.length);
    System.arraycopy(frames, 0, copy.frames, 0, frames.length);
    copy.fit = fit;
    copy.bootstrapSeconds = bootstrapSeconds;
    return copy;
  }

  public double delivery(Rate rate, double snrDb) {
    int cell = cell(rate, snrDb);
    return frames[cell] > 0 ? deliveries[cell] : fit.delivery(rate, wholeDb(snrDb));
  }

  public double frames(Rate rate, double snrDb) {
    return frames[cell(rate, snrDb)];
  }

  /** Whether no frame was ever counted. */
  public boolean isBlank() {
    return IntStream.range(0, frames.length).allMatch(cell -> frames[cell] == 0);
  }

  public Fit fit() {
    return fit;
  }

  /** How long the bootstrap has probed for this map. */
  public int bootstrapSeconds() {
    return bootstrapSeconds;
  }

  public void setBootstrapSeconds(int seconds) {
    bootstrapSeconds = seconds;
  }

  void setFit(Fit newFit) {
    fit = newFit;
  }

  /** The paper's update: moves one cell towards what a second of traffic showed. */
  void update(Rate rate, double snrDb, long attempts, long acks, double smoothing) {
    set(
        rate,
        snrDb,
        smoothing * acks / attempts + (1 - smoothing) * delivery(rate, snrDb),
        frames(rate, snrDb) + attempts);
  }

  /** Takes frames into a cell's mean, in which the past counts as at most so many frames. */
  void average(Rate rate, double snrDb, double newFrames, double delivery, double maxOldFrames) {
    double oldFrames = Math.min(maxOldFrames, frames(rate, snrDb));
    set(
        rate,
        snrDb,
        (oldFrames * delivery(rate, snrDb) + newFrames * delivery) / (oldFrames + newFrames),
        oldFrames + newFrames);
  }

  void set(Rate rate, double snrDb, double delivery, double frameCount) {
    deliveries[cell(rate, snrDb)] = (float) delivery;
    frames[cell(rate, snrDb)] = (float) Math.min(MAX_FRAMES, frameCount);
  }

  private static int cell(Rate rate, double snrDb) {
    return RateTable.indexOf(rate) * COLUMNS + wholeDb(snrDb) - MIN_DB;
  }

  private static int wholeDb(double snrDb) {
    return (int) Math.max(MIN_DB, Math.min(MAX_DB, Math.round(snrDb)));
  }
}
