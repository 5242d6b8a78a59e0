package org.jolsrd.lqe;

import java.math.BigDecimal;

/** A transmit rate. */
public record Rate(int kbps) implements Comparable<Rate> {
  public Rate {
    if (kbps <= 0) {
      throw new IllegalArgumentException("a rate must be positive");
    }
  }

  public static Rate ofMbps(double mbps) {
    return new Rate((int) Math.round(mbps * 1000));
  }

  public double mbps() {
    return kbps / 1000.0;
  }

  @Override
  public int compareTo(Rate other) {
    return Integer.compare(kbps, other.kbps);
  }

  /** In Mb/s, such as 5.5. */
  @Override
  public String toString() {
    return BigDecimal.valueOf(kbps, 3).stripTrailingZeros().toPlainString();
  }
}
