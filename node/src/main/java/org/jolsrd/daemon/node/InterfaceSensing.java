package org.jolsrd.daemon.node;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jolsrd.daemon.config.Options;
import org.jolsrd.daemon.config.PerInterface;
import org.jolsrd.daemon.node.internal.Price;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.rate.RadioController;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.Presence;
import org.jolsrd.sensing.ProbeReport;
import org.jspecify.annotations.Nullable;

/** One interface's neighbour manager and radio, joined by the neighbours' MAC addresses. */
final class InterfaceSensing {
  final NeighborManager neighbors = new NeighborManager();
  final RadioController radio;
  @Nullable MacAddress mac;

  /** Null unless the interface is a port whose speed is believed. */
  @Nullable Price port;

  /** Null until a file at either end has something to say of a link. */
  private @Nullable CablePricing cables;

  /** Null unless the interface has radios in other boxes. */
  @Nullable DlepLinks dlep;

  InterfaceSensing(RadioSettings settings, Consumer<Order> orders) {
    radio = new RadioController(settings, neighbors::hasMac, orders);
  }

  void configure(Options options) {
    if (cables != null) {
      cables.configure(options);
    } else if (PerInterface.CABLE.setsTerms(options)) {
      cables = new CablePricing(neighbors, options);
    }
  }

  ByteBuffer nextBeacon(long nowNanos, Address self) {
    return new Beacon(mac, radio.takeProbeReports(nowNanos))
        .encode(cables == null ? null : cables.nextAnnex(nowNanos, self));
  }

  /** Call once the neighbour manager has seen the beacon. */
  void takeAnnex(
      long nowNanos, Address self, Address source, ByteBuffer beacon, Supplier<Options> options)
      throws MalformedException {
    ByteBuffer annex = Beacon.annex(beacon);
    if (cables == null && annex != null) {
      cables = new CablePricing(neighbors, options.get());
    }
    if (cables != null) {
      cables.onBeacon(nowNanos, self, source, annex);
    }
  }

  /** A radio knows better than the port, which may be only the cable to that radio. */
  Price price(long nowNanos, Address neighbor) {
    Price radioPrice = measured(nowNanos, neighbor);
    Price price = radioPrice != null ? radioPrice : port != null ? port : Price.RECEPTION;
    return cables == null ? price : cables.price(neighbor, price);
  }

  double addedCost(Address neighbor) {
    return cables == null ? 0 : cables.addedCost(neighbor);
  }

  void takeProbeReports(long nowNanos, Beacon beacon) {
    for (ProbeReport report : beacon.reports()) {
      if (beacon.mac() != null && report.sender().equals(mac)) {
        radio.onProbeReport(nowNanos, beacon.mac(), report);
      }
    }
  }

  /** Tells whether the report shows a link to have begun failing. */
  boolean onReport(long nowNanos, Report report, Supplier<Options> options) {
    if (!(report instanceof Report.Station station)) {
      radio.onReport(nowNanos, report);
      return false;
    }
    boolean wasFailing = radio.isFailing(nowNanos, station.mac());
    radio.onReport(nowNanos, station.withNoise(options.get().get(PerInterface.NOISE_FLOOR)));
    return !wasFailing && radio.isFailing(nowNanos, station.mac());
  }

  DlepLinks onDlepRadios(long nowNanos, List<Radio> radios, Options options) {
    DlepLinks links = dlep == null ? new DlepLinks(neighbors) : dlep;
    dlep = links;
    links.onRadios(nowNanos, radios, mac, options);
    return links;
  }

  /** What a radio has measured of a link; null without fresh data. */
  @Nullable Price measured(long nowNanos, Address neighbor) {
    RadioLink link = radioLink(nowNanos, neighbor);
    return link == null ? null : Price.of(link);
  }

  @Nullable RadioLink radioLink(long nowNanos, Address neighbor) {
    MacAddress station = neighbors.mac(neighbor);
    RadioLink link = station == null ? null : radio.link(nowNanos, station);
    return link != null || dlep == null ? link : dlep.link(nowNanos, neighbor);
  }

  Map<Address, RadioLink> radioLinks(long nowNanos) {
    Map<Address, RadioLink> links = new HashMap<>();
    for (Address neighbor : neighbors.neighbors()) {
      links.computeIfAbsent(neighbor, each -> radioLink(nowNanos, each));
    }
    return links;
  }

  List<Address> unmatched(long nowNanos) {
    if (radio.level() == RadioLevel.NONE) {
      return dlep == null ? List.of() : dlep.unresolved();
    }
    return neighbors.neighbors().stream()
        .filter(neighbor -> radioLink(nowNanos, neighbor) == null)
        .toList();
  }

  /** Null if the neighbour has departed, or a radio says that it is out of reach. */
  @Nullable Presence presence(Address neighbor) {
    return dlep != null && dlep.isDown(neighbor) ? null : neighbors.presence(neighbor);
  }

  RadioLevel level() {
    return radio.level() == RadioLevel.NONE && dlep != null && dlep.hasSession()
        ? RadioLevel.OBSERVING
        : radio.level();
  }
}
