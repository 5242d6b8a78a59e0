package org.jolsrd.lab.baseline.internal;

import org.jolsrd.lqe.Rate;

/** What minstrel_ht knows of one rate. */
final class MinstrelRate {
  /** Its frames are taken to be of this size, whatever they are. */
  private static final int ASSUMED_BITS = 8 * 1200;

  /** The weights of a second-order low-pass filter over 16 updates. */
  private static final double LAST_WEIGHT = 1.2874;

  private static final double BEFORE_LAST_WEIGHT = -0.5737;

  final int index;
  final int streams;
  final double frameMicros;

  /** Since the latest update. */
  int attempts;

  int acks;
  double probability;
  boolean everTried;
  private double earlierProbability;

  MinstrelRate(int index, Rate rate) {
    this.index = index;
    streams = rate.streams();
    frameMicros = ASSUMED_BITS / rate.mbps();
  }

  /** Takes the frames since the latest update into the probability. */
  void update() {
    if (attempts > 0) {
      double share = (double) acks / attempts;
      // An inherited probability is filtered on from, as a measured one is.
      boolean first = !everTried && probability == 0;
      double filtered =
          (1 - LAST_WEIGHT - BEFORE_LAST_WEIGHT) * share
              + LAST_WEIGHT * probability
              + BEFORE_LAST_WEIGHT * earlierProbability;
      earlierProbability = first ? share : probability;
      probability = first ? share : Math.max(0, Math.min(1, filtered));
      everTried = true;
    }
    attempts = 0;
    acks = 0;
  }

  /** Whether it fails so badly that the next update is not waited for. */
  boolean hasDied() {
    return attempts > 30 && acks < attempts / 4;
  }
}
