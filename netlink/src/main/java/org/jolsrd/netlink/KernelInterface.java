package org.jolsrd.netlink;

import java.util.List;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * A network interface.
 *
 * @param up whether it is switched on and has a carrier
 * @param addresses those that can be used in a mesh, in the kernel's order
 */
public record KernelInterface(
    int index,
    String name,
    boolean up,
    int mtu,
    @Nullable MacAddress mac,
    List<Assigned> addresses) {
  /** An address of an interface. Its label is an alias name such as eth0:1, or empty in IPv6. */
  public record Assigned(
      int interfaceIndex,
      String label,
      Address address,
      int prefixLength,
      @Nullable Address broadcast) {}
}
