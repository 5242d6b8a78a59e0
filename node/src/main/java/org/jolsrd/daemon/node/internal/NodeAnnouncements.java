package org.jolsrd.daemon.node.internal;

import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.net.Prefix;

/** The networks that a node announces. */
public interface NodeAnnouncements {
  /** Announces networks beside the configured ones, in place of the owner's earlier offer. */
  void offer(long nowNanos, Object owner, Set<Prefix> networks);

  /**
   * As {@link #offer}, for HnaFromKernel. These need not outlast a restart, being found at once.
   */
  void offerKernelRoutes(long nowNanos, Set<Prefix> networks);

  List<Prefix> networks();
}
