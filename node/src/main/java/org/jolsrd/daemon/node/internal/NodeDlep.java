package org.jolsrd.daemon.node.internal;

import java.util.List;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** What radios in other boxes tell a node. */
public interface NodeDlep {
  /** What an interface's DLEP radios say. Call every second, and with null when that ends. */
  void onRadios(long nowNanos, String interfaceName, @Nullable List<Radio> radios);

  /** A radio has lost a station. Gives the neighbours whose links end with it. */
  List<Address> onDown(long nowNanos, String interfaceName, MacAddress station);

  /** Null unless the interface is up, with DLEP. */
  @Nullable DlepState state(String interfaceName);
}
