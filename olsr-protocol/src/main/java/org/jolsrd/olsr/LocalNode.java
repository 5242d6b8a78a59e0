package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Dialect;
import org.jspecify.annotations.Nullable;

/** This node's identity: its main address, its interfaces and its settings. */
final class LocalNode {
  final Address mainAddress;
  RouterSettings settings;
  final List<Port> ports = new ArrayList<>();

  LocalNode(Address mainAddress, RouterSettings settings) {
    this.mainAddress = mainAddress;
    this.settings = settings;
  }

  Family family() {
    return mainAddress.family();
  }

  Metric metric() {
    return settings.metric();
  }

  Dialect dialect() {
    return settings.metric().dialect();
  }

  @Nullable Port port(String name) {
    for (Port port : ports) {
      if (port.mesh.name().equals(name)) {
        return port;
      }
    }
    return null;
  }

  boolean owns(Address address) {
    for (int i = 0; i < ports.size(); i++) {
      if (ports.get(i).mesh.address().equals(address)) {
        return true;
      }
    }
    return mainAddress.equals(address);
  }

  /** Whether another node could have this address. */
  boolean isForeign(Address address) {
    return address.isUnicast() && !owns(address);
  }

  List<Address> aliases() {
    return ports.stream()
        .map(port -> port.mesh.address())
        .filter(address -> !address.equals(mainAddress))
        .distinct()
        .toList();
  }

  /** One flood serves all interfaces, at their shortest interval and longest validity. */
  Timing floodTiming(Function<InterfaceSettings, Timing> kind) {
    long intervalNanos = NEVER;
    long validityNanos = 0;
    for (Port port : ports) {
      Timing timing = kind.apply(port.settings());
      intervalNanos = Math.min(intervalNanos, timing.intervalNanos());
      validityNanos = Math.max(validityNanos, timing.validityNanos());
    }
    return ports.isEmpty()
        ? kind.apply(InterfaceSettings.DEFAULTS)
        : new Timing(intervalNanos, validityNanos);
  }
}
