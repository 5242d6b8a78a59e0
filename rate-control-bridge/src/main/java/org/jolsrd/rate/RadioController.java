package org.jolsrd.rate;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.RatePlan;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.sensing.NeighborManager;
import org.jspecify.annotations.Nullable;

/** Runs one radio: reports from its hook go in, orders for it come out. No I/O, no clock. */
public final class RadioController {
  public static final int MAX_STATIONS = 256;

  private static final long FORGET_NANOS = NeighborManager.MAX_LOST_BEACONS * SECOND;

  private final double smoothing;
  private final Consumer<Order> orders;
  private final Map<MacAddress, Station> stations = new TreeMap<>();
  private Report.Control control = Report.Control.ABSENT;

  /** The smoothing factor is the paper's a_s. */
  public RadioController(double smoothing, Consumer<Order> orders) {
    this.smoothing = smoothing;
    this.orders = orders;
  }

  public void onReport(long nowNanos, Report report) {
    if (report instanceof Report.Radio radio) {
      control = radio.control();
    } else if (report instanceof Report.Gone gone) {
      stations.remove(gone.mac());
    } else if (report instanceof Report.Station station) {
      onStation(nowNanos, station);
    }
  }

  /** Maps are kept for when the hook returns. */
  public void onHookLost() {
    control = Report.Control.ABSENT;
  }

  public Report.Control control() {
    return control;
  }

  /** Null without fresh data. */
  public @Nullable RadioLink link(long nowNanos, MacAddress mac) {
    Station station = stations.get(mac);
    return station == null || control == Report.Control.ABSENT ? null : station.link(nowNanos, mac);
  }

  private void onStation(long nowNanos, Report.Station report) {
    Station station = stations.get(report.mac());
    if (station == null) {
      stations.values().removeIf(each -> nowNanos - each.reportedNanos() > FORGET_NANOS);
      if (stations.size() >= MAX_STATIONS) {
        return;
      }
      station = new Station(new RateAdapter(smoothing));
      stations.put(report.mac(), station);
    }
    station.onReport(nowNanos, report);
    RatePlan plan = control == Report.Control.STATION ? station.takePush(nowNanos) : null;
    if (plan != null) {
      orders.accept(new Order.SetRate(report.mac(), plan));
    }
  }
}
