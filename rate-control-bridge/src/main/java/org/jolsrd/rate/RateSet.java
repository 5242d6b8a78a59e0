package org.jolsrd.rate;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;

/**
 * The rates that are worth using towards one station, each list slowest first.
 *
 * @param legacy beside named rates only 802.11b's, since MCS 0 reaches as far as OFDM's slowest
 * @param named of the newest format that both ends have
 */
record RateSet(List<Rate> legacy, List<Rate> named, List<Rate> all) {
  static final RateSet EMPTY = new RateSet(List.of(), List.of(), List.of());

  /**
   * HE's rates can be observed, but not ordered.
   *
   * @param seen rates that a driver used although they are not listed; only for observing
   */
  static RateSet of(List<Rate> offered, Capabilities listed, Capabilities seen, boolean toOrder) {
    Rate.Format newest =
        listed.tops().stream()
            .map(Rate::format)
            .filter(format -> !toOrder || format != Rate.Format.HE)
            .max(Enum::compareTo)
            .orElse(Rate.Format.LEGACY);
    List<Rate> named =
        Stream.concat(
                listed.rates().stream().filter(rate -> rate.format() == newest),
                toOrder ? Stream.empty() : seen.rates().stream())
            .distinct()
            .sorted()
            .toList();
    List<Rate> legacy =
        RateTable.RATES.stream()
            .filter(rate -> offered.contains(rate) && (named.isEmpty() || FrameTime.isDsss(rate)))
            .toList();
    return new RateSet(legacy, named, ImmutableList.sortedCopyOf(Iterables.concat(legacy, named)));
  }

  RateSet onlyLegacy() {
    return new RateSet(legacy, List.of(), legacy);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  /** Whether a rate is the slowest of its kind, and so the last that a chain can fall back to. */
  boolean isLastResort(Rate rate) {
    List<Rate> kind = rate.isLegacy() ? legacy : named;
    return !kind.isEmpty() && kind.get(0).equals(rate);
  }
}
