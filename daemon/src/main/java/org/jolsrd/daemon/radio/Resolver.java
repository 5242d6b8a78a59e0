package org.jolsrd.daemon.radio;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;

/** Stock neighbours announce no MAC address, and the kernel looks one up only for traffic. */
final class Resolver {
  private Resolver() {}

  /** Tells the node the MAC addresses of the neighbours that it cannot match to a station. */
  static void resolveUnmatched(NodeRadios node, Rtnetlink kernel, Binding binding) {
    String name = binding.attachment().name();
    List<Address> unmatched = node.unmatched(Loop.nowNanos(), name);
    if (unmatched.isEmpty()) {
      return;
    }
    int index = binding.endpoint().interfaceIndex();
    try {
      Map<Address, MacAddress> known = kernel.neighbors(index);
      for (Address neighbor : unmatched) {
        MacAddress mac = known.get(neighbor);
        if (mac == null) {
          kernel.solicit(index, neighbor);
        } else {
          node.onResolved(name, neighbor, mac);
        }
      }
    } catch (IOException e) {
      Log.warn("{}: {}", name, Text.cause(e));
    }
  }
}
