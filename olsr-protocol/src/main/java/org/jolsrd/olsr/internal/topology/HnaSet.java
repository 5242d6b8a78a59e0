package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;

/** The association set (RFC 3626, section 12.2), and the uplinks that its entries describe. */
final class HnaSet {
  final AssociationSet<Prefix> announced;
  final AssociationSet<Gateway> uplinks;

  HnaSet(LocalNode local) {
    Runnable onRefused = () -> local.count(Counter.REFUSED_NETWORKS);
    uplinks = new AssociationSet<>(Limits.GATEWAYS, onRefused, (originator, uplink) -> {});
    announced = new AssociationSet<>(Limits.NETWORKS, onRefused, this::dropUplink);
  }

  /** Tells whether the network is new, or gone because the entry withdraws an uplink. */
  boolean put(Address originator, Prefix network, Hna.Entry entry, long expiresNanos) {
    if (Gateway.isWithdrawal(entry)) {
      return announced.remove(originator, network);
    }
    dropUplink(originator, network);
    Gateway uplink = Gateway.of(entry);
    if (uplink != null) {
      uplinks.put(originator, uplink, expiresNanos);
    }
    return announced.put(originator, network, expiresNanos);
  }

  private void dropUplink(Address originator, Prefix network) {
    if (Gateway.isInternet(network)) {
      uplinks.expire(originator, NEVER);
    }
  }
}
