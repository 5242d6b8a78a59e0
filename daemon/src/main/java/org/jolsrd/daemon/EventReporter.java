package org.jolsrd.daemon;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.node.internal.NodeRadios;
import org.jolsrd.daemon.status.Complaint;
import org.jolsrd.daemon.status.Event;
import org.jolsrd.daemon.status.Events;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.lqe.Rate;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.RadioLink;
import org.jspecify.annotations.Nullable;

/** Puts what happens into words, for the log, olsrctl's monitor and its doctor. */
final class EventReporter {
  private static final int MAX_REMEMBERED = 256;

  private final Events events;

  /** The latest of each problem, and of each station. Those longest without news make room. */
  private final Queue<Complaint> complaints = EvictingQueue.create(MAX_REMEMBERED);

  private final Queue<RadioLink> links = EvictingQueue.create(MAX_REMEMBERED);

  EventReporter(Events events) {
    this.events = events;
  }

  List<Complaint> complaints() {
    return ImmutableList.sortedCopyOf(Comparator.comparing(Complaint::problem), complaints);
  }

  void onNotice(Config config, Notice notice, String via, Address neighbor) {
    switch (notice) {
      case LINK_UP -> onLink(via, neighbor, "up", "each end hears the other's HELLOs");
      case LINK_DOWN ->
          onLink(
              via,
              neighbor,
              "down",
              "its HELLOs stopped or no longer list this node, or the interface went");
      case LINK_DEARER ->
          publishLink(
              via,
              neighbor,
              "dearer",
              "silence, loss or a slower rate raised its cost by half or more");
      case LINK_UNUSABLE ->
          publishLink(via, neighbor, "unusable", "too little gets through in one direction");
      default -> complain(Complaint.of(config, notice, via, neighbor, Loop.nowNanos()));
    }
  }

  private void onLink(String via, Address neighbor, String state, String reason) {
    Log.info("{}: link to {} is {}", via, neighbor, state);
    publishLink(via, neighbor, state, reason);
  }

  private void publishLink(String via, Address neighbor, String state, String reason) {
    events.publish(() -> new Event("neighbor", neighbor.toString(), state + " on " + via, reason));
  }

  private void complain(Complaint complaint) {
    Log.warnOnce("{}; {}", complaint.problem(), complaint.cure());
    complaints.removeIf(old -> old.problem().equals(complaint.problem()));
    complaints.add(complaint);
  }

  void onRoute(@Nullable Route old, Route route) {
    Log.debug(
        "route {} via {} on {}, {} hops",
        route.destination(),
        route.nextHop(),
        route.interfaceName(),
        route.hops());
    events.publish(
        () ->
            new Event(
                "route",
                route.destination().toString(),
                "via "
                    + route.nextHop()
                    + " on "
                    + route.interfaceName()
                    + ", "
                    + route.hops()
                    + (route.hops() == 1 ? " hop" : " hops")
                    + ", cost "
                    + cost(route),
                old == null
                    ? "it became reachable"
                    : (route.cost() < old.cost()
                            ? "cheaper than the path via " + old.nextHop()
                            : "the path via " + old.nextHop() + " broke or grew dearer")
                        + ", which cost "
                        + cost(old)));
  }

  private static String cost(Route route) {
    return Text.fixed((double) route.cost() / Metric.UNIT_COST, 2);
  }

  void onRouteRemoved(Prefix destination) {
    Log.debug("route {} removed", destination);
    events.publish(
        () ->
            new Event(
                "route", destination.toString(), "removed", "no path leads to a node that has it"));
  }

  void onRate(String via, MacAddress station, NodeRadios radios) {
    if (!events.isWatched()) {
      links.clear();
      return;
    }
    radios
        .links(Loop.nowNanos(), via)
        .forEach(
            (neighbor, link) -> {
              RadioLink old = link.mac().equals(station) ? replace(link) : null;
              if (old != null && !old.transmission().rate().equals(link.transmission().rate())) {
                events.publish(
                    () ->
                        new Event(
                            "rate",
                            neighbor.toString(),
                            change(old.transmission().rate(), link.transmission().rate()),
                            Math.round(old.snrDb()) == Math.round(link.snrDb())
                                ? "delivery changed at " + Math.round(link.snrDb()) + " dB"
                                : "the SNR went from "
                                    + Math.round(old.snrDb())
                                    + " to "
                                    + Math.round(link.snrDb())
                                    + " dB"));
              }
            });
  }

  /** Gives the station's earlier link. */
  private @Nullable RadioLink replace(RadioLink link) {
    RadioLink old = Iterables.tryFind(links, each -> each.mac().equals(link.mac())).orNull();
    if (old != null) {
      links.remove(old);
    }
    links.add(link);
    return old;
  }

  private static String change(Rate old, Rate rate) {
    return old.isLegacy() && rate.isLegacy()
        ? old + " to " + rate + " Mb/s"
        : label(old) + " to " + label(rate);
  }

  private static String label(Rate rate) {
    return rate.isLegacy() ? rate + " Mb/s" : rate + " (" + rate.mbps() + " Mb/s)";
  }
}
