package org.jolsrd.daemon.node;

import java.util.function.Consumer;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.RadioController;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** One interface's neighbour manager and radio, joined by the neighbours' MAC addresses. */
final class InterfaceSensing {
  final NeighborManager neighbors = new NeighborManager();
  final RadioController radio;
  @Nullable MacAddress mac;

  InterfaceSensing(RadioSettings settings, Consumer<Order> orders) {
    radio = new RadioController(settings, neighbors::hasMac, orders);
  }

  Beacon nextBeacon(long nowNanos) {
    return new Beacon(mac, radio.takeProbeReports(nowNanos));
  }

  void takeProbeReports(long nowNanos, Beacon beacon) {
    for (ProbeReport report : beacon.reports()) {
      if (beacon.mac() != null && report.sender().equals(mac)) {
        radio.onProbeReport(nowNanos, beacon.mac(), report);
      }
    }
  }

  /** What a radio has measured of a link; null without fresh data. */
  @Nullable Price measured(long nowNanos, Address neighbor) {
    RadioLink link = radioLink(nowNanos, neighbor);
    return link == null ? null : Price.of(link);
  }

  @Nullable RadioLink radioLink(long nowNanos, Address neighbor) {
    MacAddress station = neighbors.mac(neighbor);
    return station == null ? null : radio.link(nowNanos, station);
  }
}
