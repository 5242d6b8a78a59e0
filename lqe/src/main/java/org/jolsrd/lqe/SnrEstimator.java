package org.jolsrd.lqe;

import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.OptionalDouble;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;
import org.jolsrd.sensing.Presence;
import org.jspecify.annotations.Nullable;

/**
 * Rates a link by the metric R where the radio is known, and by its reception ratio where not.
 * docs/metric.md gives the rules and their reasons.
 */
public final class SnrEstimator implements LinkEstimator {
  /** What the lower layers know of the link. */
  public interface Source {
    /** Null if the neighbour has departed. */
    @Nullable Presence presence();

    /** Our direction of the link, or null without fresh radio data. */
    @Nullable Transmission transmission(long nowNanos);

    /** The rate at which a lossless link has full quality. */
    Rate reference();

    /** The operator's factor on the quality. */
    double multiplier();

    /** What to add to the link's cost, if the other end adds the same. A perfect link costs 1. */
    default double addedCost() {
      return 0;
    }
  }

  /** A new link starts with so many losses, which its first packets pay off. */
  private static final double PHANTOM_LOSSES = 2;

  private static final double PACKETS_PER_PHANTOM = 4;

  private static final double OUTAGE_BEACONS = 2.1;

  /** A link that is so much faster than before its last outage has left the edge of its range. */
  private static final double CLOSER_RATIO = 2;

  private final Source source;

  private final ReceptionHistory history = new ReceptionHistory();
  private final Damper damper = new Damper();
  private long nextSecondNanos;
  private long lastPacketNanos;
  private long packets;

  // The radio's rate at the last packet, and at the last before an outage; 0 if unknown.
  private int heardKbps;
  private int outageKbps;

  private long nextChangeNanos = NEVER;

  public SnrEstimator(long nowNanos, Source source) {
    this.source = source;
    this.lastPacketNanos = nowNanos;
    this.nextSecondNanos = nowNanos + SECOND;
  }

  @Override
  public void onPacket(long nowNanos, int packetSeqno) {
    advance(nowNanos);
    packets++;
    Presence presence = source.presence();
    double elapsedBeacons =
        (double) (nowNanos - lastPacketNanos)
            / (presence == null ? SECOND : presence.periodNanos());
    history.onPacket(packetSeqno, elapsedBeacons);
    lastPacketNanos = nowNanos;
    if (elapsedBeacons > OUTAGE_BEACONS) {
      outageKbps = heardKbps;
    }
    Transmission radio = source.transmission(nowNanos);
    heardKbps = radio == null ? 0 : radio.rate().kbps();
    if (outageKbps > 0 && heardKbps >= CLOSER_RATIO * outageKbps) {
      history.outages.forget();
      outageKbps = 0;
    }
  }

  @Override
  public int quality(long nowNanos) {
    advance(nowNanos);
    double phantoms = Math.max(0, PHANTOM_LOSSES - packets / PACKETS_PER_PHANTOM);
    int quality =
        damper.next(
            nowNanos, dearer(undamped(nowNanos, history.worth(phantoms)), source.addedCost()));
    Presence presence = source.presence();
    long deadNanos = presence == null ? nowNanos : presence.lostNanos(history.deadAfter());
    if (presence == null || nowNanos >= deadNanos) {
      nextChangeNanos = NEVER;
      return 0;
    }
    // A suspect link is dear but not cut, since it may be the only one.
    long suspectNanos = presence.lostNanos(history.suspectAfter());
    nextChangeNanos = nowNanos < suspectNanos ? suspectNanos : deadNanos;
    return nowNanos < suspectNanos ? quality : Math.min(quality, Metric.MIN_QUALITY);
  }

  @Override
  public int ceiling(long nowNanos) {
    return (int) Math.round(dearer(undamped(nowNanos, 1), source.addedCost()));
  }

  @Override
  public long nextChangeNanos() {
    return nextChangeNanos;
  }

  @Override
  public OptionalDouble reception() {
    return OptionalDouble.of(history.ratio(0));
  }

  /** Between ends of quality q, a link costs 1/q². An added cost never makes it unusable. */
  private static double dearer(double quality, double addedCost) {
    if (addedCost == 0 || quality <= Metric.MIN_QUALITY) {
      return quality;
    }
    double cost = Math.pow(Metric.MAX_QUALITY / quality, 2) + addedCost;
    return Math.max(Metric.MIN_QUALITY, Metric.MAX_QUALITY / Math.sqrt(cost));
  }

  private double undamped(long nowNanos, double reception) {
    double multiplier = source.multiplier();
    double plain = Metric.MAX_QUALITY * multiplier * reception;
    Transmission radio = source.transmission(nowNanos);
    if (radio == null || plain < Metric.MIN_QUALITY) {
      return plain;
    }
    // Data frames are longer and faster than beacons, so they cannot fare better.
    double quality =
        new Transmission(radio.rate(), Math.min(radio.delivery(), reception))
            .quality(source.reference());
    return Math.max(Metric.MIN_QUALITY, Math.min(plain, Metric.MAX_QUALITY * multiplier * quality));
  }

  private void advance(long nowNanos) {
    for (; nextSecondNanos <= nowNanos; nextSecondNanos += SECOND) {
      history.window.nextSecond();
    }
  }
}
