package org.jolsrd.lqe;

/** One direction of a link: the rate in use, and the share of frames at it that arrive. */
public record Transmission(Rate rate, double delivery) {
  /** The paper's metric R of the link that has this and the other direction. */
  public double metricWith(Transmission reverse) {
    return 1
        / (delivery * Math.sqrt(rate.mbps()))
        / (reverse.delivery * Math.sqrt(reverse.rate.mbps()));
  }

  /**
   * This direction as a quality between 0 and 1. With both ends advertising it, olsrd's own cost
   * formula gives R times the reference rate.
   */
  public double quality(Rate reference) {
    return Math.min(1, delivery * Math.sqrt(rate.mbps() / reference.mbps()));
  }

  /** Whether the quality is cut off at 1, so that a higher reference rate would tell more. */
  public boolean isAbove(Rate reference) {
    return delivery * delivery * rate.kbps() > reference.kbps();
  }
}
