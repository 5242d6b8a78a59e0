package org.jolsrd.daemon.node.internal.gateway;

import java.util.Objects;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** Counts the periods for which the mesh has kept its size, and one rival its lead. */
final class Stability {
  private int nodeCount;
  private int calmPeriods;
  private @Nullable Address rival;
  private int rivalPeriods;

  /** The leader is the cheapest gateway under the threshold, if there is one. */
  void onPeriod(int nodes, @Nullable Address leader) {
    // As in olsrd, a tenth more or fewer nodes is the same size.
    calmPeriods = 10 * Math.abs(nodes - nodeCount) <= nodeCount ? calmPeriods + 1 : 0;
    nodeCount = nodes;
    rivalPeriods = Objects.equals(leader, rival) ? rivalPeriods + 1 : 1;
    rival = leader;
  }

  int calmPeriods() {
    return calmPeriods;
  }

  /** For how many periods in a row a gateway has been the leader. */
  int leadPeriods(Address gateway) {
    return gateway.equals(rival) ? rivalPeriods : 0;
  }

  void restart() {
    calmPeriods = 0;
    rival = null;
  }
}
