package org.jolsrd.daemon.node;

import java.util.List;
import org.jolsrd.daemon.node.internal.NodeDlep;
import org.jolsrd.dlep.internal.DlepState;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Router;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** Leads from an interface's name to its DLEP links, and from those to the router. */
record DlepPart(Node node, LinkLayer linkLayer) implements NodeDlep {
  @Override
  public void onRadios(long nowNanos, String interfaceName, @Nullable List<Radio> radios) {
    InterfaceSensing sensing = linkLayer.of(interfaceName);
    if (radios == null) {
      sensing.dlep = null;
      return;
    }
    DlepLinks links =
        sensing.onDlepRadios(
            nowNanos, radios, node.config().interfaceNamed(interfaceName).options());
    Router router = node.router();
    MeshInterface via = node.mesh(interfaceName);
    if (router != null && via != null) {
      links.introduce(nowNanos, router, via);
    }
  }

  @Override
  public List<Address> onDown(long nowNanos, String interfaceName, MacAddress station) {
    DlepLinks links = linkLayer.of(interfaceName).dlep;
    List<Address> behind = links == null ? List.of() : links.onDown(nowNanos, station);
    if (!behind.isEmpty()) {
      node.reassess(nowNanos);
    }
    return behind;
  }

  @Override
  public @Nullable DlepState state(String interfaceName) {
    DlepLinks links = linkLayer.of(interfaceName).dlep;
    return links == null ? null : links.state();
  }
}
