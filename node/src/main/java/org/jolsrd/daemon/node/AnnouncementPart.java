package org.jolsrd.daemon.node;

import java.util.List;
import java.util.Set;
import org.jolsrd.daemon.node.internal.NodeAnnouncements;
import org.jolsrd.olsr.net.Prefix;

/** Tells the router of each change to the announced networks. */
record AnnouncementPart(Node node, Announcements announcements) implements NodeAnnouncements {
  @Override
  public void offer(long nowNanos, Object owner, Set<Prefix> networks) {
    announcements.offer(owner, networks);
    node.applySettings(nowNanos);
  }

  @Override
  public void offerKernelRoutes(long nowNanos, Set<Prefix> networks) {
    announcements.onKernelRoutes(networks);
    node.applySettings(nowNanos);
  }

  @Override
  public List<Prefix> networks() {
    return announcements.networks(node.config());
  }
}
