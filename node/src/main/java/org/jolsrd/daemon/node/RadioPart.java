package org.jolsrd.daemon.node;

import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.rate.MapShelf;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.rate.hook.Report;
import org.jolsrd.rate.internal.Trial;
import org.jolsrd.rate.internal.TrialException;

/** Leads from an interface's name to its radio. */
record RadioPart(Node node, LinkLayer linkLayer) implements NodeRadios {
  @Override
  public void onReport(long nowNanos, String interfaceName, Report report) {
    if (linkLayer
        .of(interfaceName)
        .onReport(nowNanos, report, () -> node.config().interfaceNamed(interfaceName).options())) {
      node.reassess(nowNanos);
    }
  }

  @Override
  public void onHookLost(String interfaceName) {
    linkLayer.of(interfaceName).radio.onHookLost();
  }

  @Override
  public RadioLevel level(String interfaceName) {
    return linkLayer.of(interfaceName).radio.level();
  }

  @Override
  public MapShelf maps(String interfaceName) {
    return linkLayer.of(interfaceName).radio.maps();
  }

  @Override
  public List<Rate> rates(String interfaceName, MacAddress station) {
    return linkLayer.of(interfaceName).radio.rates(station);
  }

  @Override
  public Map<Address, RadioLink> links(long nowNanos, String interfaceName) {
    return linkLayer.of(interfaceName).radioLinks(nowNanos);
  }

  @Override
  public Trial startTrial(long nowNanos, String interfaceName, MacAddress station, int seconds)
      throws TrialException {
    if (!node.config().hasInterface(interfaceName)) {
      throw new TrialException(interfaceName + " is no longer in use");
    }
    return linkLayer.of(interfaceName).radio.startTrial(nowNanos, station, seconds);
  }

  @Override
  public List<Address> unmatched(long nowNanos, String interfaceName) {
    return linkLayer.of(interfaceName).unmatched(nowNanos);
  }

  @Override
  public void onResolved(String interfaceName, Address neighbor, MacAddress mac) {
    linkLayer.of(interfaceName).neighbors.onResolved(neighbor, mac);
  }
}
