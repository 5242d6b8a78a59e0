package org.jolsrd.rate;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;

/**
 * A 5 or 10 MHz channel runs 802.11a's rates on a slower clock. Maps and rate choice know them by
 * their speed at 20 MHz, and the hook and the metric by their speed on the air.
 */
final class NarrowChannel {
  private NarrowChannel() {}

  static Report atFullClock(Report report, int widthMhz) {
    if (widthMhz >= 20) {
      return report;
    }
    if (report instanceof Report.ProbeHeard probe) {
      return new Report.ProbeHeard(probe.mac(), atFullClock(probe.rate(), widthMhz), probe.seqno());
    }
    if (!(report instanceof Report.Station station)) {
      return report;
    }
    Map<Rate, Counts> counts = new TreeMap<>();
    station.counts().forEach((rate, each) -> counts.put(atFullClock(rate, widthMhz), each));
    return new Report.Station(
        station.mac(),
        station.signalDbm(),
        station.noiseDbm(),
        station.rates().stream().map(rate -> atFullClock(rate, widthMhz)).toList(),
        counts,
        station.bitrate() == null ? null : atFullClock(station.bitrate(), widthMhz),
        station.total(),
        station.detail());
  }

  static Order onAir(Order order, int widthMhz) {
    if (widthMhz >= 20) {
      return order;
    }
    if (order instanceof Order.SetRate set) {
      RatePlan plan = set.plan();
      return new Order.SetRate(
          set.mac(),
          new RatePlan(
              plan.rate().onChannel(widthMhz),
              plan.tries(),
              onAir(plan.fallback(), widthMhz),
              onAir(plan.adjacent(), widthMhz),
              plan.every()));
    }
    if (order instanceof Order.SendProbe probe) {
      return new Order.SendProbe(
          probe.mac(), probe.rate().onChannel(widthMhz), probe.seqno(), probe.count());
    }
    return order instanceof Order.SetMask mask
        ? new Order.SetMask(onAir(mask.rates(), widthMhz))
        : order;
  }

  private static List<Rate> onAir(List<Rate> rates, int widthMhz) {
    return rates.stream().map(rate -> rate.onChannel(widthMhz)).toList();
  }

  /** Rounds, because the kernel gives 2.25 Mb/s as 2.3. */
  private static Rate atFullClock(Rate rate, int widthMhz) {
    return rate.isLegacy()
        ? new Rate(500 * (int) Math.max(1, Math.round(rate.kbps() * 20.0 / widthMhz / 500)))
        : rate;
  }
}
