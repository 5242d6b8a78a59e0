package org.jolsrd.lqe;

import java.util.Arrays;

/**
 * Fits a map to the frames sent, so that each rate and SNR informs all others.
 *
 * <p>The shift and the {@link Margins} are the state of a Kalman filter, which takes in each count
 * of frames by matching moments. The spread and the ceiling bend the curve too much for that, so
 * they are weighed on a grid of hypotheses. Each has its own means; all share one covariance.
 */
final class FitFinder {
  private static final double[] SPREADS_DB = {0.35, 0.9, 1.7, 3};
  private static final double[] CEILINGS = {1, 0.95, 0.87, 0.78, 0.67};
  private static final int HYPOTHESES = SPREADS_DB.length * CEILINGS.length;

  /** The logarithm of the odds against a link having collisions. */
  private static final double COLLISION_DOUBT = 3;

  /** An interferer can start at any time, so no past puts a hypothesis further behind than this. */
  private static final double MAX_LEAD = 10;

  /** No single frame may rule a fit out. */
  private static final double LEAST_CHANCE = 0.005;

  /** Frames that are less likely than this, as a logarithm, mean that the link has changed. */
  private static final double SURPRISE = -14;

  /** The slots that every rate has: the lasting shift, a passing one, and the reading's error. */
  private static final int SHIFT = 0;

  private static final int DRIFT = 1;
  private static final int ERROR = 2;
  private static final int FIRST_MARGIN = 3;

  /** Their standard deviations. A reading errs the more, the more the link fades. */
  private static final double SHIFT_DB = 5;

  private static final double DRIFT_DB = 1;
  private static final double ERROR_DB = 0.3;
  private static final double ERROR_SPREADS = 0.55;

  /** The share of a reading's error that the next one still has. */
  private static final double ERROR_KEPT = 0.3;

  /** The shift and the margins last so many times as long as the drift. */
  private static final double LASTING = 100;

  /** What is left of a term's standard deviation when an earlier fit gave its value. */
  private static final double KNOWN = 0.6;

  /** Bounds memory and time. The term longest out of use makes room, and the map keeps its mean. */
  private static final int MAX_SLOTS = 48;

  private static final int SLOT_STEP = 16;
  private static final int HALF_POINTS = 8;
  private static final double POINT_STEP = 0.45;

  /** What one count of frames says under one hypothesis, about the SNR that its rate needs. */
  private record Update(double logLikelihood, double movedDb, double varianceDb2) {}

  private final SnrMap map;
  private final boolean withMargins;
  private final double[] scores = new double[HYPOTHESES];
  private final float[][] means = new float[HYPOTHESES][0];
  private float[][] covariance = new float[0][];
  private int[] terms = new int[0];
  private long[] lastUses = new long[0];

  /** By term; 0 if it has none. */
  private final byte[] slots = new byte[Margins.TERMS];

  private int size = FIRST_MARGIN;
  private long uses;

  /** The map's earlier fit counts as mild evidence for those near it. */
  FitFinder(SnrMap map, boolean withMargins) {
    this.map = map;
    this.withMargins = withMargins;
    grow();
    Fit earlier = map.fit();
    boolean known = !earlier.equals(Fit.UNIVERSAL);
    for (int slot = 0; slot < FIRST_MARGIN; slot++) {
      covariance[slot][slot] = (float) square(usualDb(slot) * (known && slot == SHIFT ? KNOWN : 1));
    }
    for (int h = 0; h < HYPOTHESES && known; h++) {
      means[h][SHIFT] = (float) earlier.shiftDb();
      scores[h] =
          -square(spreadDb(h) - earlier.spreadDb()) - square((ceiling(h) - earlier.ceiling()) * 20);
    }
  }

  /** Starts a new report: each slot sinks back a little towards what is usual. */
  void forget(double share) {
    float[] kept = new float[size];
    Arrays.fill(kept, (float) (1 - share / LASTING));
    kept[DRIFT] = (float) (1 - share);
    kept[ERROR] = (float) ERROR_KEPT;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        covariance[i][j] *= kept[i] * kept[j];
      }
      covariance[i][i] += (float) ((1 - square(kept[i])) * square(usualDb(i)));
      for (float[] mean : means) {
        mean[i] *= kept[i];
      }
    }
    double leastScore = scores[leader()] - MAX_LEAD;
    for (int h = 0; h < HYPOTHESES; h++) {
      scores[h] = Math.max(leastScore, scores[h]) * (1 - share);
    }
  }

  void add(Rate rate, double snrDb, double frames, double delivery) {
    double[] weights = weights(rate);
    int leader = leader();
    Update[] updates = updates(rate, snrDb, frames, delivery, weights);
    for (int h = 0; h < HYPOTHESES; h++) {
      scores[h] += Math.max(SURPRISE, updates[h].logLikelihood);
    }
    if (updates[leader].logLikelihood < SURPRISE && Math.abs(delivery - 0.5) > 0.3) {
      reopen(weights, headroomDb(leader, rate, snrDb, weights));
      updates = updates(rate, snrDb, frames, delivery, weights);
    }
    double[] gains = timesCovariance(weights);
    double variance = dot(weights, gains);
    double shrink = Math.max(0, variance - updates[leader()].varianceDb2) / square(variance);
    for (int i = 0; i < size; i++) {
      for (int h = 0; h < HYPOTHESES; h++) {
        means[h][i] += (float) (gains[i] / variance * updates[h].movedDb);
      }
      for (int j = 0; j < size; j++) {
        covariance[i][j] -= (float) (shrink * gains[i] * gains[j]);
      }
    }
  }

  /** Gives the map the likeliest ceiling, with the posterior's mean under it. */
  void publish() {
    int leader = leader();
    int first = leader - leader % SPREADS_DB.length;
    double total = 0;
    double spreadDb = 0;
    double[] mean = new double[size];
    for (int h = first; h < first + SPREADS_DB.length; h++) {
      double weight = Math.exp(scores[h] - scores[leader]);
      total += weight;
      spreadDb += weight * spreadDb(h);
      for (int i = 0; i < size; i++) {
        mean[i] += weight * means[h][i];
      }
    }
    // The next reading's error widens the curve; a logistic's variance is 3.3 squared scales.
    map.setFit(
        new Fit(
            SnrMap.bounded((mean[SHIFT] + mean[DRIFT] + ERROR_KEPT * mean[ERROR]) / total),
            Math.sqrt(square(spreadDb / total) + square(usualDb(ERROR)) / 3.3),
            ceiling(leader)));
    for (int i = FIRST_MARGIN; i < size; i++) {
      map.setMargin(terms[i], mean[i] / total);
    }
  }

  /** The standard deviation of the SNR that a rate is believed to need. */
  double doubtDb(Rate rate) {
    int[] own = withMargins ? Margins.termsOf(rate) : new int[0];
    double variance =
        covariance[SHIFT][SHIFT] + 2 * covariance[SHIFT][DRIFT] + covariance[DRIFT][DRIFT];
    for (int term : own) {
      double weight = Margins.weight(term, rate);
      if (slots[term] == 0) {
        variance += square(weight * startingDb(term));
        continue;
      }
      float[] row = covariance[slots[term]];
      variance += 2 * weight * (row[SHIFT] + row[DRIFT]);
      for (int other : own) {
        variance +=
            slots[other] == 0 ? 0 : weight * Margins.weight(other, rate) * row[slots[other]];
      }
    }
    return Math.sqrt(Math.max(0, variance));
  }

  private Update[] updates(
      Rate rate, double snrDb, double frames, double delivery, double[] weights) {
    double deviationDb = Math.sqrt(dot(weights, timesCovariance(weights)));
    Update[] updates = new Update[HYPOTHESES];
    for (int h = 0; h < HYPOTHESES; h++) {
      updates[h] =
          update(
              headroomDb(h, rate, snrDb, weights),
              deviationDb,
              spreadDb(h),
              new Fit(0, 1, ceiling(h)).ceiling(rate),
              frames,
              delivery);
    }
    return updates;
  }

  /** Integrates the frames' likelihood over a normal prior. A perfect forecast scores 0. */
  private static Update update(
      double headroomDb,
      double deviationDb,
      double spreadDb,
      double ceiling,
      double frames,
      double delivery) {
    double perfect = logChance(delivery, delivery);
    double prior = 0;
    double total = 0;
    double first = 0;
    double second = 0;
    for (int point = -HALF_POINTS; point <= HALF_POINTS; point++) {
      double db = point * POINT_STEP * deviationDb;
      double chance = ceiling / (1 + Math.exp((db - headroomDb) / spreadDb));
      double density = Math.exp(-square(point * POINT_STEP) / 2);
      double weight = density * Math.exp(frames * (logChance(delivery, chance) - perfect));
      prior += density;
      total += weight;
      first += weight * db;
      second += weight * db * db;
    }
    double movedDb = first / total;
    return new Update(
        Math.log(total / prior),
        movedDb,
        second / total - square(movedDb) + square(POINT_STEP * deviationDb) / 60);
  }

  private static double logChance(double delivery, double chance) {
    double bounded = LEAST_CHANCE + (1 - 2 * LEAST_CHANCE) * chance;
    return (delivery == 0 ? 0 : delivery * Math.log(bounded))
        + (delivery == 1 ? 0 : (1 - delivery) * Math.log(1 - bounded));
  }

  /** Doubts a rate's terms anew, enough to bridge the gap between forecast and fact. */
  private void reopen(double[] weights, double gapDb) {
    double usual = 0;
    for (int i = 0; i < size; i++) {
      usual += square(weights[i] * usualDb(i));
    }
    double share = Math.min(4, square(gapDb / 2) / usual);
    for (int i = 0; i < size; i++) {
      covariance[i][i] += weights[i] == 0 ? 0 : (float) (share * square(usualDb(i)));
    }
  }

  private double headroomDb(int hypothesis, Rate rate, double snrDb, double[] weights) {
    double headroomDb = snrDb - RateTable.halfwayDb(rate);
    for (int i = 0; i < size; i++) {
      headroomDb -= weights[i] * means[hypothesis][i];
    }
    return headroomDb;
  }

  /** How much each slot adds to the SNR that a rate needs. Gives the rate's terms their slots. */
  private double[] weights(Rate rate) {
    double[] weights = new double[MAX_SLOTS];
    Arrays.fill(weights, 0, FIRST_MARGIN, 1);
    if (withMargins) {
      for (int term : Margins.termsOf(rate)) {
        int slot = slots[term] != 0 ? slots[term] : admit(term);
        lastUses[slot] = ++uses;
        weights[slot] = Margins.weight(term, rate);
      }
    }
    return weights;
  }

  private int admit(int term) {
    int slot = size;
    if (size == MAX_SLOTS) {
      slot = FIRST_MARGIN;
      for (int i = FIRST_MARGIN; i < size; i++) {
        slot = lastUses[i] < lastUses[slot] ? i : slot;
      }
      slots[terms[slot]] = 0;
    } else if (size++ == terms.length) {
      grow();
    }
    terms[slot] = term;
    slots[term] = (byte) slot;
    for (int i = 0; i < size; i++) {
      covariance[slot][i] = 0;
      covariance[i][slot] = 0;
    }
    covariance[slot][slot] = (float) square(startingDb(term));
    for (float[] mean : means) {
      mean[slot] = map.margin(term);
    }
    return slot;
  }

  private void grow() {
    int capacity = terms.length + SLOT_STEP;
    float[][] old = covariance;
    covariance = new float[capacity][];
    Arrays.setAll(
        covariance, i -> i < old.length ? Arrays.copyOf(old[i], capacity) : new float[capacity]);
    Arrays.setAll(means, h -> Arrays.copyOf(means[h], capacity));
    terms = Arrays.copyOf(terms, capacity);
    lastUses = Arrays.copyOf(lastUses, capacity);
  }

  private int leader() {
    int leader = 0;
    for (int h = 1; h < HYPOTHESES; h++) {
      leader = logPosterior(h) > logPosterior(leader) ? h : leader;
    }
    return leader;
  }

  private double logPosterior(int hypothesis) {
    return scores[hypothesis] - (ceiling(hypothesis) == 1 ? 0 : COLLISION_DOUBT);
  }

  private double usualDb(int slot) {
    return switch (slot) {
      case SHIFT -> SHIFT_DB;
      case DRIFT -> DRIFT_DB;
      case ERROR -> ERROR_DB + ERROR_SPREADS * spreadDb(leader());
      default -> Margins.usualDb(terms[slot]);
    };
  }

  private double startingDb(int term) {
    return Margins.usualDb(term) * (map.margin(term) == 0 ? 1 : KNOWN);
  }

  private double[] timesCovariance(double[] weights) {
    double[] product = new double[size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size && weights[i] != 0; j++) {
        product[j] += weights[i] * covariance[i][j];
      }
    }
    return product;
  }

  private double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  private static double spreadDb(int hypothesis) {
    return SPREADS_DB[hypothesis % SPREADS_DB.length];
  }

  private static double ceiling(int hypothesis) {
    return CEILINGS[hypothesis / SPREADS_DB.length];
  }

  private static double square(double value) {
    return value * value;
  }
}
