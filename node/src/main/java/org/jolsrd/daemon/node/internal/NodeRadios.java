package org.jolsrd.daemon.node.internal;

import java.util.List;
import java.util.Map;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.MapShelf;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.internal.Trial;
import org.jolsrd.rate.internal.TrialException;

/** What hooks tell a node, and what it knows of its radios. */
public interface NodeRadios {
  void onReport(long nowNanos, String interfaceName, Report report);

  void onHookLost(String interfaceName);

  RadioLevel level(String interfaceName);

  MapShelf maps(String interfaceName);

  List<Rate> rates(String interfaceName, MacAddress station);

  /** By the neighbour's interface address, the links that have fresh radio data. */
  Map<Address, RadioLink> links(long nowNanos, String interfaceName);

  Trial startTrial(long nowNanos, String interfaceName, MacAddress station, int seconds)
      throws TrialException;

  /** The neighbours that no station has been matched to, whether a hook or DLEP reports those. */
  List<Address> unmatched(long nowNanos, String interfaceName);

  void onResolved(String interfaceName, Address neighbor, MacAddress mac);
}
