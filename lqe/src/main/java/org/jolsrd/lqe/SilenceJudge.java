package org.jolsrd.lqe;

/**
 * Says how many beacons a link can lose in a row before its own loss rate no longer explains it.
 */
final class SilenceJudge {
  private static final double SUSPECT_CHANCE = 1e-4;
  private static final double DEAD_CHANCE = 1e-9;

  /** The loss rate is that of about so many packets. */
  private static final double MEMORY_PACKETS = 256;

  private double sent;
  private double lost;

  void onPacket(int lostBefore) {
    double kept = Math.pow(1 - 1 / MEMORY_PACKETS, lostBefore + 1);
    sent = sent * kept + lostBefore + 1;
    lost = Math.max(0, lost * kept + lostBefore);
  }

  int suspectAfter() {
    return Math.max(2, beaconsFor(SUSPECT_CHANCE));
  }

  int deadAfter() {
    return Math.max(5, beaconsFor(DEAD_CHANCE));
  }

  private int beaconsFor(double chance) {
    double lossRate = (lost + 0.25) / (sent + 1);
    return (int)
        Math.min(ReceptionWindow.SECONDS, Math.ceil(Math.log(chance) / Math.log(lossRate)));
  }
}
