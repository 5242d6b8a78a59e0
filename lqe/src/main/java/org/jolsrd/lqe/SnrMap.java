package org.jolsrd.lqe;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One neighbour's delivery ratio by rate and whole dB, learnt from the frames sent to it. A cell
 * without frames follows the map's {@link Fit}, moved by the rate's own margin.
 */
public final class SnrMap {
  /** An SNR outside this range counts as its nearer end. */
  public static final int MIN_DB = -10;

  public static final int MAX_DB = 69;

  private static final int COLUMNS = MAX_DB - MIN_DB + 1;
  private static final double MAX_FRAMES = 1e6;

  /** No shift or margin is larger. */
  static final double MAX_SHIFT_DB = 50;

  private Cells cells = new Cells();

  /** By term; empty while all are zero. */
  private float[] marginsDb = new float[0];

  private Fit fit = Fit.UNIVERSAL;
  private int bootstrapSeconds;

  public SnrMap copy() {
    SnrMap copy = new SnrMap();
    copy.cells = cells.copy();
    copy.marginsDb = marginsDb.clone();
    copy.fit = fit;
    copy.bootstrapSeconds = bootstrapSeconds;
    return copy;
  }

  public double delivery(Rate rate, double snrDb) {
    int index = cells.find(key(rate, snrDb));
    return index >= 0 ? cells.delivery(index) : fitted(rate, wholeDb(snrDb));
  }

  /** How many frames a cell rests on. */
  public double frames(Rate rate, double snrDb) {
    int index = cells.find(key(rate, snrDb));
    return index >= 0 ? cells.frames(index) : 0;
  }

  /** Whether no frame was ever counted. */
  public boolean isBlank() {
    return cells.size() == 0;
  }

  /** The rates that have a taught cell, slowest first. */
  public List<Rate> taughtRates() {
    return IntStream.range(0, cells.size())
        .map(index -> cells.key(index) / COLUMNS)
        .distinct()
        .mapToObj(
            row ->
                row < RateTable.RATES.size()
                    ? RateTable.RATES.get(row)
                    : requireNonNull(Rate.ofCode(row)))
        .sorted()
        .toList();
  }

  /** The lowest SNR whose cell has at least this delivery ratio, or the greatest int if none. */
  int lowestDb(Rate rate, double delivery) {
    int first = key(rate, MIN_DB);
    for (int i = cells.from(first); i < cells.size() && cells.key(i) < first + COLUMNS; i++) {
      if (cells.delivery(i) >= delivery) {
        return cells.key(i) - first + MIN_DB;
      }
    }
    return Integer.MAX_VALUE;
  }

  /** How much more SNR a rate needs than the fit alone says. */
  public double marginDb(Rate rate) {
    double sumDb = 0;
    if (marginsDb.length > 0) {
      for (int term : Margins.termsOf(rate)) {
        sumDb += Margins.weight(term, rate) * marginsDb[term];
      }
    }
    return sumDb;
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

  double fitted(Rate rate, double snrDb) {
    return fit.delivery(rate, snrDb - marginDb(rate));
  }

  /** What puts the fit, the margins and some rates' cells at one SNR back as they are now. */
  Runnable checkpoint(Collection<Rate> rates, double snrDb) {
    Fit oldFit = fit;
    float[] oldMarginsDb = marginsDb.clone();
    List<Runnable> oldCells = rates.stream().map(rate -> checkpoint(key(rate, snrDb))).toList();
    return () -> {
      fit = oldFit;
      marginsDb = oldMarginsDb;
      oldCells.forEach(Runnable::run);
    };
  }

  private Runnable checkpoint(int key) {
    int index = cells.find(key);
    if (index < 0) {
      return () -> cells.remove(key);
    }
    double delivery = cells.delivery(index);
    double frames = cells.frames(index);
    return () -> cells.put(key, delivery, frames);
  }

  float margin(int term) {
    return marginsDb.length == 0 ? 0 : marginsDb[term];
  }

  void setMargin(int term, double db) {
    if (marginsDb.length == 0) {
      marginsDb = new float[Margins.TERMS];
    }
    marginsDb[term] = (float) bounded(db);
  }

  static double bounded(double shiftDb) {
    return Math.max(-MAX_SHIFT_DB, Math.min(MAX_SHIFT_DB, shiftDb));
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
    cells.put(key(rate, snrDb), delivery, Math.min(MAX_FRAMES, frameCount));
  }

  private static int key(Rate rate, double snrDb) {
    return (rate.isLegacy() ? RateTable.indexOf(rate) : rate.code()) * COLUMNS
        + wholeDb(snrDb)
        - MIN_DB;
  }

  private static int wholeDb(double snrDb) {
    return (int) Math.max(MIN_DB, Math.min(MAX_DB, Math.round(snrDb)));
  }
}
