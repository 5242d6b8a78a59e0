package org.jolsrd.rate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.rate.TrafficMeter.Traffic;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** Which rates a station has: those that the hook lists, and those that the driver was seen at. */
final class OfferedRates {
  private static final int MAX_SEEN = 8;

  private List<Rate> legacy = List.of();
  private Capabilities listed = Capabilities.NONE;
  private boolean toOrder;

  /** The fastest rates in use that the hook did not list, as with HE. */
  private final List<Rate> seen = new ArrayList<>();

  private RateSet rates = RateSet.EMPTY;
  private boolean bitrateProven;

  void onReport(Report.Station report, boolean pushing) {
    Rate bitrate = report.bitrate();
    boolean unlisted =
        !pushing
            && bitrate != null
            && !bitrate.isLegacy()
            && RateTable.covers(bitrate)
            && !report.detail().capabilities().allows(bitrate)
            && see(bitrate);
    if (unlisted
        || pushing != toOrder
        || !report.rates().equals(legacy)
        || !report.detail().capabilities().equals(listed)) {
      legacy = report.rates();
      listed = report.detail().capabilities();
      toOrder = pushing;
      rates = RateSet.of(legacy, listed, new Capabilities(seen), pushing);
    }
  }

  /** Tells whether the rate is news. */
  private boolean see(Rate rate) {
    if (new Capabilities(seen).allows(rate) || seen.contains(rate)) {
      return false;
    }
    seen.removeIf(new Capabilities(List.of(rate))::allows);
    if (seen.size() == MAX_SEEN) {
      seen.remove(0);
    }
    return seen.add(rate);
  }

  /**
   * The driver's rate, or null. For a driver that knows none, the kernel gives its slowest, which
   * an old hook passes on. So the slowest is believed only after a retry or some other rate.
   */
  @Nullable Rate believable(Report.Station report, Traffic traffic) {
    Rate bitrate = report.bitrate();
    bitrateProven |=
        (bitrate != null && !slowestLegacy().contains(bitrate))
            || (traffic.total() != null && traffic.total().acks() < traffic.total().attempts());
    return bitrateProven ? bitrate : null;
  }

  RateSet rates() {
    return rates;
  }

  /** One rate, or none. */
  List<Rate> slowestLegacy() {
    return RateTable.RATES.stream().filter(legacy::contains).limit(1).toList();
  }

  List<Rate> everything() {
    return Stream.concat(slowestLegacy().stream(), rates.all().stream()).toList();
  }
}
