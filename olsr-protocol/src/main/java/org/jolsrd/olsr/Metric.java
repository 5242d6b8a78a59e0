package org.jolsrd.olsr;

import org.jolsrd.olsr.wire.Dialect;

/** How a mesh puts link quality on the wire and prices it. All its nodes must agree. */
public enum Metric {
  /** RFC 3626: no quality, and every link costs the same. */
  HOP_COUNT,
  /** LQ and NLQ in the first two bytes of the quality word. */
  ETX_FF,
  /** As {@link #ETX_FF}, but a byte of 25 is already infinite. */
  ETX_FLOAT,
  /** As {@link #ETX_FF}, but a cost of 64 is already infinite. */
  ETX_FPM,
  /** LQ and NLQ in the last two bytes; 255 is kept for cables, which cost a tenth. */
  ETX_FFETH;

  /** The cost of a perfect link. */
  public static final int UNIT_COST = 1024;

  public static final int INFINITE_COST = 1 << 22;

  /** The lowest quality byte with a finite cost. */
  public static final int MIN_QUALITY = 25;

  public static final int MAX_QUALITY = 255;

  public Dialect dialect() {
    return this == HOP_COUNT ? Dialect.RFC : Dialect.LQ;
  }

  /** The cost of a link whose ends advertise these bytes, to the bit as olsrd computes it. */
  public int cost(int lq, int nlq) {
    if (this == HOP_COUNT) {
      return UNIT_COST;
    }
    if (Math.min(lq, nlq) < (this == ETX_FLOAT ? MIN_QUALITY + 1 : MIN_QUALITY)) {
      return INFINITE_COST;
    }
    if (this == ETX_FFETH) {
      return lq == MAX_QUALITY && nlq == MAX_QUALITY
          ? UNIT_COST / 10
          : etx(Math.min(lq + 1, MAX_QUALITY), Math.min(nlq + 1, MAX_QUALITY));
    }
    int cost = etx(lq, nlq);
    return this == ETX_FPM && cost > 64 * UNIT_COST ? INFINITE_COST : cost;
  }

  private static int etx(int lq, int nlq) {
    return UNIT_COST * MAX_QUALITY * MAX_QUALITY / (lq * nlq);
  }
}
