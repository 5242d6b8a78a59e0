package org.jolsrd.lqe;

import java.util.HashMap;
import java.util.Map;

/**
 * How far down a map's cells show its rates to work.
 *
 * <p>Frames that arrive tell only that their rate needs no more SNR than it had. The fit takes the
 * middle of what is then left, which can be many dB too hopeful. Traffic would soon show that, but
 * an idle link has none. So the fit's hope is cut back wherever no frame has tested it.
 */
final class Proof {
  private final SnrMap map;
  private final Map<Rate, Integer> lowestDbs = new HashMap<>();

  /** The most by which any rate has worked below the SNR that the universal map asks for it. */
  private final double gainDb;

  /** Holds until the map changes. */
  Proof(SnrMap map) {
    this.map = map;
    double mostDb = 0;
    for (Rate rate : map.taughtRates()) {
      int lowestDb = map.lowestDb(rate, map.fit().ceiling(rate) / 2);
      lowestDbs.put(rate, lowestDb);
      mostDb = Math.max(mostDb, RateTable.halfwayDb(rate) - lowestDb);
    }
    gainDb = mostDb;
  }

  /** The fit's delivery ratio, but below where the rate has worked, no more than was proved. */
  double fitted(Rate rate, double snrDb) {
    double marginDb = map.marginDb(rate);
    if (Math.round(snrDb) < lowestDbs.getOrDefault(rate, Integer.MAX_VALUE)) {
      marginDb = Math.max(marginDb, -gainDb - map.fit().shiftDb());
    }
    return map.fit().delivery(rate, snrDb - marginDb);
  }
}
