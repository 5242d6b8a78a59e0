package org.jolsrd.olsr.internal.local;

import org.jolsrd.olsr.Metric;

/** Packs and prices the quality words of HELLOs and TCs. */
public record Costs(Metric metric) {
  public static boolean isSharpRise(int oldCost, int cost) {
    return 2 * cost >= 3 * oldCost;
  }

  public int of(int quality) {
    return metric.cost(lq(quality), nlq(quality));
  }

  public int quality(int lq, int nlq) {
    return (lq << 8 | nlq) << shift();
  }

  public int lq(int quality) {
    return quality >> (shift() + 8) & 255;
  }

  public int nlq(int quality) {
    return quality >> shift() & 255;
  }

  /** A quality that costs about so much more, short of a last resort's. A dearer one stays. */
  public int plus(int quality, int addedCost) {
    double cost = (double) (of(quality) + addedCost) / Metric.UNIT_COST;
    int both =
        Math.max(lastResortQuality() + 1, (int) Math.round(Metric.MAX_QUALITY / Math.sqrt(cost)));
    return metric.cost(both, both) > of(quality) ? quality(both, both) : quality;
  }

  /** Whether a quality word has bytes only where this layout has none. */
  public boolean isOtherLayout(int quality) {
    return quality != 0 && lq(quality) == 0 && nlq(quality) == 0;
  }

  /** The quality of a link that is kept as a last resort: as low as this mesh's nodes still use. */
  public int lastResortQuality() {
    // One above the least, which etx_float nodes in an etx_ff mesh take for infinite.
    return metric == Metric.ETX_FPM ? 32 : Metric.MIN_QUALITY + 1;
  }

  public int lastResortCost() {
    return metric.cost(lastResortQuality(), lastResortQuality());
  }

  private int shift() {
    return metric == Metric.ETX_FFETH ? 0 : 16;
  }
}
