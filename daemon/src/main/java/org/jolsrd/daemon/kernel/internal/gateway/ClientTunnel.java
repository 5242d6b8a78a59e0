package org.jolsrd.daemon.kernel.internal.gateway;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.IpTunnels;
import org.jolsrd.netlink.IpTunnels.Device;
import org.jolsrd.netlink.KernelInterface;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Gateway;
import org.jspecify.annotations.Nullable;

/** The tunnel to the gateway in use and the default route into it, named and shaped as olsrd's. */
final class ClientTunnel {
  /** The second form is of an olsrd that used several gateways at once. */
  private static final Pattern NAME = Pattern.compile("tnl_(\\p{XDigit}{8}|[46]\\d{3})");

  private final Rtnetlink kernel;
  private final IpTunnels tunnels;
  private final Family family;
  private @Nullable Device device;
  private @Nullable KernelRoute route;

  ClientTunnel(Rtnetlink kernel, IpTunnels tunnels, Family family) {
    this.kernel = kernel;
    this.tunnels = tunnels;
    this.family = family;
  }

  @Nullable String name() {
    return device == null ? null : device.name();
  }

  @Nullable KernelRoute route() {
    return route;
  }

  /**
   * Keeps the tunnel that carries the default route of an earlier jolsrd or a killed olsrd, and
   * removes their others, which would keep a new tunnel to the same gateway from being made.
   *
   * @return the gateway that the kept tunnel leads to
   */
  @Nullable Address adopt(Config config, Address main) throws IOException {
    List<Device> found = namedAsOurs();
    if (found.isEmpty()) {
      return null;
    }
    List<KernelRoute> defaults =
        kernel.routes(each -> each.destination().equals(Gateway.internet(family)));
    Set<Integer> withMainAddress =
        kernel.interfaces(true).stream()
            .flatMap(link -> link.addresses().stream())
            .filter(each -> each.address().equals(main))
            .map(KernelInterface.Assigned::interfaceIndex)
            .collect(Collectors.toSet());
    int table = RouteShape.table(config, Global.RT_TABLE_TUNNEL);
    for (Device each : found) {
      List<KernelRoute> into =
          defaults.stream().filter(one -> one.interfaceIndex() == each.index()).toList();
      if (!withMainAddress.contains(each.index())
          && !into.isEmpty()
          && into.stream().noneMatch(one -> one.table() == table)) {
        // Another daemon's, with an address and tables of its own.
        continue;
      }
      if (device == null && into.size() == 1 && each.remote().isUnicast()) {
        device = each;
        route = into.get(0);
      } else {
        Log.info("removing the leftover tunnel {}", each.name());
        tunnels.delete(each);
      }
    }
    return device == null ? null : device.remote();
  }

  /** Makes the tunnel lead to a gateway, and mends whatever has been done to it meanwhile. */
  void leadTo(Config config, Address gateway, Address main) throws IOException {
    // ip6tnl sends nothing without a source of its own.
    Address local = family == Family.IPV4 ? Address.unspecified(family) : main;
    Predicate<Device> fits = each -> each.remote().equals(gateway) && each.local().equals(local);
    Device old = device;
    Device next = find(fits);
    if (next == null) {
      String name = newName(gateway);
      tunnels.add(name, local, gateway);
      next = find(fits);
      if (next == null) {
        throw new IOException("cannot add " + name + ": another device has its name or its ends");
      }
    }
    device = next;
    try {
      DeviceClaim.take(tunnels, next, main);
      setRoute(RouteShape.intoTunnel(config, next.index()));
    } finally {
      // Last, since the kernel takes tens of milliseconds over it.
      if (old != null && old.index() != next.index()) {
        tunnels.delete(old);
      }
    }
  }

  /** Puts the route back if it is gone. */
  void audit() throws IOException {
    if (route != null) {
      kernel.add(route);
    }
  }

  void remove() throws IOException {
    Device old = device;
    device = null;
    route = null;
    if (old != null) {
      tunnels.delete(old);
    }
  }

  void removeAll(Predicate<Device> doomed) throws IOException {
    for (Device each : namedAsOurs()) {
      if (doomed.test(each)) {
        tunnels.delete(each);
      }
    }
  }

  /**
   * Nothing is overwritten, so a route of the host's own stays. Between the two steps, packets take
   * the plain default route.
   */
  private void setRoute(KernelRoute wanted) throws IOException {
    if (route != null && !route.equals(wanted)) {
      kernel.delete(route);
    }
    route = wanted;
    kernel.add(wanted);
  }

  private @Nullable Device find(Predicate<Device> test) throws IOException {
    return namedAsOurs().stream().filter(test).findAny().orElse(null);
  }

  private List<Device> namedAsOurs() throws IOException {
    return tunnels.list().stream().filter(each -> NAME.matcher(each.name()).matches()).toList();
  }

  /** olsrd prints an IPv4 address as a word of the host's, and counts IPv6 tunnels from 1. */
  private String newName(Address gateway) throws IOException {
    if (family == Family.IPV4) {
      return name(ByteBuffer.wrap(gateway.toBytes()).order(ByteOrder.nativeOrder()).getInt());
    }
    Set<String> taken = namedAsOurs().stream().map(Device::name).collect(Collectors.toSet());
    int number = 1;
    while (taken.contains(name(number))) {
      number++;
    }
    return name(number);
  }

  private static String name(int number) {
    return "tnl_%08x".formatted(number);
  }
}
