package org.jolsrd.lqe;

import java.util.OptionalDouble;
import org.jolsrd.olsr.LinkEstimator;
import org.jolsrd.olsr.Metric;

/** Adapts an estimator to etx_ffeth meshes, where 255 is kept for nearly perfect cables. */
public final class FfEth implements LinkEstimator {
  private static final int NEARLY_PERFECT = 243;

  private final LinkEstimator estimator;
  private final boolean ether;

  public FfEth(LinkEstimator estimator, boolean ether) {
    this.estimator = estimator;
    this.ether = ether;
  }

  @Override
  public void onPacket(long nowNanos, int packetSeqno) {
    estimator.onPacket(nowNanos, packetSeqno);
  }

  @Override
  public void onHello(long nowNanos, long intervalNanos) {
    estimator.onHello(nowNanos, intervalNanos);
  }

  @Override
  public int quality(long nowNanos) {
    int quality = estimator.quality(nowNanos);
    if (ether) {
      return quality >= NEARLY_PERFECT ? Metric.MAX_QUALITY : quality;
    }
    // Receivers add the 1 back, but only after testing for infinity.
    return quality > Metric.MIN_QUALITY ? quality - 1 : quality;
  }

  @Override
  public OptionalDouble reception() {
    return estimator.reception();
  }

  @Override
  public long nextChangeNanos() {
    return estimator.nextChangeNanos();
  }
}
