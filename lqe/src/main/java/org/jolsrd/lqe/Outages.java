package org.jolsrd.lqe;

/**
 * Whether a link loses its packets in runs, as under interference or a swaying mast, and how long
 * those are. Such a link is priced over minutes, and one more outage is then no news.
 */
final class Outages {
  private static final double MEMORY_BEACONS = 1024;

  /** So many losses must have followed another, beside those of the longest run. */
  private static final double LEAST_SEQUELS = 0.7;

  /** How much likelier a loss must be after a loss than at any time. */
  private static final double LEAST_EXCESS = 0.15;

  /** A calm of so many times the usual, which chance gives once in 400, ends the verdict. */
  private static final double CALM_GAPS = 6;

  /** The usual calm is the mean of about so many of the latest. */
  private static final double USUAL_CALMS = 8;

  private double beacons;
  private double lost;
  private double runs;
  private double longestRun;
  private double calmBeacons;
  private double usualCalmBeacons;

  /** A packet came after so many beacon intervals, of which so many had their packet lost. */
  void onPacket(double elapsedBeacons, int lostBeacons) {
    double kept = Math.exp(-elapsedBeacons / MEMORY_BEACONS);
    beacons = beacons * kept + elapsedBeacons;
    lost = lost * kept + lostBeacons;
    runs = runs * kept + (lostBeacons > 0 ? 1 : 0);
    longestRun = Math.max(longestRun * kept, lostBeacons);
    if (lostBeacons > 0) {
      usualCalmBeacons += (calmBeacons - usualCalmBeacons) / Math.min(runs, USUAL_CALMS);
      calmBeacons = 0;
      return;
    }
    calmBeacons += elapsedBeacons;
    if (runs > 1 && calmBeacons > Math.max(ReceptionWindow.SECONDS, CALM_GAPS * usualCalmBeacons)) {
      forget();
    }
  }

  /** The link is no longer the one that had these outages. */
  void forget() {
    beacons = calmBeacons;
    lost = 0;
    runs = 0;
    longestRun = 0;
  }

  /** A single fade, however long, does not make a link bursty. */
  boolean isBursty() {
    double sequels = lost - longestRun - (runs - 1);
    return runs > 1
        && sequels >= LEAST_SEQUELS
        && sequels / (lost - longestRun)
            > 1 - uptime() + LEAST_EXCESS + 1 / Math.sqrt(lost) * (1 - uptime());
  }

  double uptime() {
    return Math.max(0, 1 - lost / Math.max(1, beacons));
  }

  /** The length in beacons that so small a share of the outages reach. */
  int beaconsFor(double share) {
    return (int)
        Math.min(
            ReceptionWindow.SECONDS, 1 + Math.ceil(Math.log(share) / Math.log(1 - runs / lost)));
  }
}
