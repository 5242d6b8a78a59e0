package org.jolsrd.daemon.kernel.internal.gateway;

import java.io.IOException;
import org.jolsrd.netlink.IpTunnels;
import org.jolsrd.netlink.IpTunnels.Device;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * The alias by which a later process knows a device that jolsrd switched on, and the address that
 * it gave it. The kernel sets it in the same step, so no crash can come between the two.
 */
final class DeviceClaim {
  /** With the format's version. */
  private static final String PREFIX = "jolsrd 1 ";

  private DeviceClaim() {}

  /** The main address of the daemon that claimed a device; null if none did. */
  static @Nullable Address owner(Device device) {
    try {
      return device.alias().startsWith(PREFIX)
          ? Address.parse(device.alias().substring(PREFIX.length()))
          : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** Switches a device on, and gives it the main address if there is one yet, as olsrd does. */
  static void take(IpTunnels tunnels, Device device, Address main) throws IOException {
    Address old = owner(device);
    if (!device.up() || !main.equals(old)) {
      removeAddress(tunnels, device);
      tunnels.set(device, true, PREFIX + main);
    }
    if (main.isUnicast()) {
      tunnels.addAddress(device, main);
    }
  }

  /** Undoes {@link #take}. */
  static void release(IpTunnels tunnels, Device device) throws IOException {
    removeAddress(tunnels, device);
    tunnels.set(device, false, owner(device) == null ? device.alias() : "");
  }

  private static void removeAddress(IpTunnels tunnels, Device device) throws IOException {
    Address old = owner(device);
    if (old != null && old.isUnicast()) {
      tunnels.deleteAddress(device, old);
    }
  }
}
