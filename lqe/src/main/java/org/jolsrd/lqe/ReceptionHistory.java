package org.jolsrd.lqe;

import org.jolsrd.olsr.Metric;

/** A link's packets over minutes, beside those of the last 32 s. */
final class ReceptionHistory {
  private static final double MEMORY_PACKETS = 256;
  private static final double CHANCE_DEVIATIONS = 4;
  private static final double SUSPECT_CHANCE = 1e-4;
  private static final double DEAD_CHANCE = 1e-9;

  // Of a bursty link's outages, the shares that are long enough to make it suspect and dead.
  private static final double SUSPECT_OUTAGES = 3e-3;
  private static final double DEAD_OUTAGES = 1e-4;

  /** Packets, of which old ones count for less. */
  private static final class Tally {
    double sent;
    double received;

    void add(int lostBefore) {
      double kept = Math.pow(1 - 1 / MEMORY_PACKETS, lostBefore + 1);
      sent = sent * kept + lostBefore + 1;
      received = Math.min(sent, received * kept + 1);
    }
  }

  final ReceptionWindow window = new ReceptionWindow();

  private final Tally all = new Tally();
  final Outages outages = new Outages();

  /** Since the link last changed by more than chance explains. */
  private final Tally steady = new Tally();

  /** Until the window holds only packets from after a change. */
  private int unsettledPackets;

  /** A packet came so many beacon intervals after the last. */
  void onPacket(int seqno, double elapsedBeacons) {
    int lostBefore = window.onPacket(seqno);
    outages.onPacket(
        elapsedBeacons, (int) Math.max(0, Math.min(lostBefore, Math.round(elapsedBeacons))));
    all.add(lostBefore);
    steady.add(lostBefore);
    double expected = window.sent() * ratio(0);
    // A window without loss is believed too, so that a link that has healed soon reads perfect.
    boolean changed =
        window.received() == window.sent()
            || Math.abs(window.received() - expected)
                > CHANCE_DEVIATIONS * Math.sqrt(expected * (1 - ratio(0)));
    unsettledPackets = changed ? window.sent() : Math.max(0, unsettledPackets - lostBefore - 1);
    if (unsettledPackets > 0) {
      steady.sent = window.sent();
      steady.received = window.received();
    }
  }

  /** The share that arrives, as if so many more packets had been lost. */
  double ratio(double phantomLosses) {
    return steady.received / Math.max(1, steady.sent + phantomLosses);
  }

  /**
   * The share that the link is priced by. Retries mend chance losses but no outage, so that counts
   * twice.
   */
  double worth(double phantomLosses) {
    if (!outages.isBursty()) {
      return ratio(phantomLosses);
    }
    // That makes a link dear, and never unusable.
    double uptime = outages.uptime();
    return Math.max(
        uptime * uptime, Math.min(uptime, (Metric.MIN_QUALITY + 2.0) / Metric.MAX_QUALITY));
  }

  /** How many beacons in a row the link can lose before its own loss rate no longer explains it. */
  int suspectAfter() {
    return Math.max(
        outages.isBursty() ? outages.beaconsFor(SUSPECT_OUTAGES) : 2, beaconsFor(SUSPECT_CHANCE));
  }

  int deadAfter() {
    return Math.max(
        outages.isBursty() ? outages.beaconsFor(DEAD_OUTAGES) : 5, beaconsFor(DEAD_CHANCE));
  }

  private int beaconsFor(double chance) {
    double lossRate =
        Math.max(
            (all.sent - all.received + 0.25) / (all.sent + 1),
            (window.sent() - window.received()) / (window.sent() + 1.0));
    return (int)
        Math.min(ReceptionWindow.SECONDS, Math.ceil(Math.log(chance) / Math.log(lossRate)));
  }
}
