package org.jolsrd.daemon.kernel.internal.gateway;

import java.io.IOException;
import java.util.function.Predicate;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.netlink.IpTunnels;
import org.jolsrd.netlink.IpTunnels.Device;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jspecify.annotations.Nullable;

/** The kernel's catch-all tunnel device, at which the tunnels of all clients end. */
record ServerTunnel(IpTunnels tunnels, Family family) {
  String name() {
    return HostSetup.serverTunnel(family);
  }

  /** Asking for the device makes the kernel load the module, which brings it along. */
  Device require() throws IOException {
    Device device = find();
    if (device == null) {
      tunnels.add(name(), Address.unspecified(family), Address.unspecified(family));
      device = find();
    }
    if (device == null) {
      throw new IOException("the kernel has no tunnel device " + name());
    }
    return device;
  }

  /** A device that the operator has switched on is used as it is. */
  void open(Address main) throws IOException {
    Device device = require();
    if (!device.up() || DeviceClaim.owner(device) != null) {
      DeviceClaim.take(tunnels, device, main);
    }
  }

  void close(Predicate<Device> shouldClose) throws IOException {
    Device device = find();
    if (device != null && shouldClose.test(device)) {
      DeviceClaim.release(tunnels, device);
    }
  }

  private @Nullable Device find() throws IOException {
    return tunnels.list().stream()
        .filter(each -> each.name().equals(name()))
        .findAny()
        .orElse(null);
  }
}
