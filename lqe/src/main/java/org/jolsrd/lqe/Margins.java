package org.jolsrd.lqe;

import com.google.common.collect.ImmutableList;

/**
 * The terms by which one link's rates differ from the universal map. A rate's margin, the extra SNR
 * that it needs, is the sum of its terms. Rates share terms, so each teaches its relatives.
 */
final class Margins {
  /** Grows with the SNR that a modulation needs: an amplifier that distorts hurts those most. */
  static final int SLOPE = 0;

  private static final int SHORT_GUARD = 1;
  private static final int FIRST_WIDTH = 2;
  private static final int FIRST_STREAMS = FIRST_WIDTH + 3;
  private static final int FIRST_LEGACY = FIRST_STREAMS + RateTable.MAX_STREAMS - 1;
  private static final int FIRST_MCS = FIRST_LEGACY + RateTable.RATES.size();
  private static final int FIRST_OWN = FIRST_MCS + RateTable.MCS_COUNT;

  static final int TERMS = FIRST_OWN + 4 * RateTable.MAX_STREAMS * RateTable.MCS_COUNT;

  private static final double SLOPE_DB = 1.5;
  private static final double MOD_DB = 2.5;
  private static final double OWN_DB = 1.2;
  private static final double WIDTH_DB = 2.5;
  private static final double STREAMS_DB = 4;

  private Margins() {}

  static int[] termsOf(Rate rate) {
    if (rate.isLegacy()) {
      return new int[] {SLOPE, FIRST_LEGACY + RateTable.indexOf(rate)};
    }
    int doublings = RateTable.doublings(rate);
    int[] terms =
        new int[3 + (rate.hasShortGuard() ? 1 : 0) + Math.min(1, doublings) + rate.streams() - 1];
    int next = 0;
    terms[next++] = SLOPE;
    terms[next++] = FIRST_MCS + rate.mcs();
    terms[next++] =
        FIRST_OWN
            + (doublings * RateTable.MAX_STREAMS + rate.streams() - 1) * RateTable.MCS_COUNT
            + rate.mcs();
    if (rate.hasShortGuard()) {
      terms[next++] = SHORT_GUARD;
    }
    if (doublings > 0) {
      terms[next++] = FIRST_WIDTH + doublings - 1;
    }
    // What spoils a second stream spoils a third.
    for (int stream = 2; stream <= rate.streams(); stream++) {
      terms[next++] = FIRST_STREAMS + stream - 2;
    }
    return terms;
  }

  static double weight(int term, Rate rate) {
    return term == SLOPE ? (RateTable.modulationDb(rate) - 12) / 10 : 1;
  }

  /** How far from zero a term is on a card that is not yet known, as a standard deviation. */
  static double usualDb(int term) {
    if (term == SLOPE) {
      return SLOPE_DB;
    } else if (term == SHORT_GUARD) {
      return 1;
    } else if (term < FIRST_STREAMS) {
      return WIDTH_DB;
    } else if (term < FIRST_LEGACY) {
      return STREAMS_DB;
    }
    return term < FIRST_OWN ? MOD_DB : OWN_DB;
  }

  /** What stored maps call the terms, in their order. */
  static ImmutableList<String> names() {
    ImmutableList.Builder<String> names = ImmutableList.builder();
    names.add("slope", "SGI", "40MHz", "80MHz", "160MHz", "x2", "x3", "x4");
    RateTable.RATES.forEach(rate -> names.add(rate.toString()));
    for (int mcs = 0; mcs < RateTable.MCS_COUNT; mcs++) {
      names.add("MCS" + mcs);
    }
    for (int width = 20; width <= 160; width *= 2) {
      for (int streams = 1; streams <= RateTable.MAX_STREAMS; streams++) {
        for (int mcs = 0; mcs < RateTable.MCS_COUNT; mcs++) {
          names.add(width + "MHz-MCS" + mcs + "x" + streams);
        }
      }
    }
    return names.build();
  }
}
