package org.jolsrd.daemon.node;

import java.util.function.Consumer;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.SnrEstimator;
import org.jolsrd.lqe.Transmission;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.RadioController;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.Presence;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** One interface's neighbour manager and radio, joined by the neighbours' MAC addresses. */
final class Sensing {
  final NeighborManager neighbors = new NeighborManager();
  final RadioController radio;
  @Nullable MacAddress mac;

  Sensing(RadioSettings settings, Consumer<Order> orders) {
    radio = new RadioController(settings, neighbors::hasMac, orders);
  }

  Beacon nextBeacon(long nowNanos) {
    return new Beacon(mac, radio.takeProbeReports(nowNanos));
  }

  void onBeacon(long nowNanos, Address source, Beacon beacon) {
    neighbors.onBeacon(nowNanos, source, beacon);
    for (ProbeReport report : beacon.reports()) {
      if (beacon.mac() != null && report.sender().equals(mac)) {
        radio.onProbeReport(nowNanos, beacon.mac(), report);
      }
    }
  }

  @Nullable RadioLink radioLink(long nowNanos, Address neighbor) {
    MacAddress station = neighbors.mac(neighbor);
    return station == null ? null : radio.link(nowNanos, station);
  }

  /** The view of one link that its estimator takes. A fixed rate overrides the radio. */
  SnrEstimator.Source source(Address neighbor, @Nullable Rate fixedRate) {
    return new SnrEstimator.Source() {
      @Override
      public @Nullable Presence presence() {
        return neighbors.presence(neighbor);
      }

      @Override
      public @Nullable Transmission transmission(long nowNanos) {
        if (fixedRate != null) {
          return new Transmission(fixedRate, 1);
        }
        RadioLink link = radioLink(nowNanos, neighbor);
        return link == null ? null : link.transmission();
      }
    };
  }
}
