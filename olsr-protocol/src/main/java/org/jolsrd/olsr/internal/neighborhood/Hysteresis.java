package org.jolsrd.olsr.internal.neighborhood;

import static org.jolsrd.olsr.Nanos.NEVER;

import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.RouterSettings.HysteresisSettings;
import org.jolsrd.olsr.wire.SequenceNumbers;

/** Keeps a link out of use until it has proved itself (RFC 3626, section 14). */
final class Hysteresis implements LinkEstimator {
  private final HysteresisSettings settings;
  private double quality;
  private boolean pending = true;
  private int lastSeqno = -1;
  private long helloNanos;
  private long nextMissNanos = NEVER;
  private int missed;

  Hysteresis(HysteresisSettings settings) {
    this.settings = settings;
  }

  @Override
  public void onHello(long nowNanos, long intervalNanos) {
    helloNanos = intervalNanos;
  }

  @Override
  public void onPacket(long nowNanos, int packetSeqno) {
    if (lastSeqno >= 0) {
      // Losses that the silence already gave away are not charged again.
      for (int lost = SequenceNumbers.lostBetween(lastSeqno, packetSeqno); lost > missed; lost--) {
        sample(0);
      }
    }
    sample(1);
    lastSeqno = packetSeqno;
    missed = 0;
    nextMissNanos = nowNanos + helloNanos * 3 / 2;
  }

  @Override
  public int quality(long nowNanos) {
    for (; nextMissNanos <= nowNanos; nextMissNanos += helloNanos) {
      missed++;
      sample(0);
    }
    return (int) Math.round(quality * Metric.MAX_QUALITY);
  }

  boolean isPending() {
    return pending;
  }

  private void sample(int received) {
    quality += settings.scaling() * (received - quality);
    pending = pending ? quality <= settings.high() : quality < settings.low();
  }
}
