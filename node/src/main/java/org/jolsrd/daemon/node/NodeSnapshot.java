package org.jolsrd.daemon.node;

import java.util.List;
import java.util.Map;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;
import org.jolsrd.sensing.Authenticator;

/**
 * A node's state at one moment.
 *
 * @param radios by interface name
 * @param radioLinks for the links that have fresh radio data
 * @param networks what the node announces, its plugins' offers included
 * @param heardNanos by interface name, when another node's packet last came
 */
public record NodeSnapshot(
    RouterSnapshot router,
    Map<String, RadioLevel> radios,
    Map<LinkState, RadioLink> radioLinks,
    List<Prefix> networks,
    Map<Authenticator.Verdict, Long> verdicts,
    Map<String, Long> heardNanos,
    ReferenceState reference) {
  /**
   * With the default reference rate.
   *
   * @deprecated Use the canonical constructor.
   */
  @Deprecated(since = "0.3.0")
  @SuppressWarnings("InlineMeSuggester")
  public NodeSnapshot(
      RouterSnapshot router,
      Map<String, RadioLevel> radios,
      Map<LinkState, RadioLink> radioLinks,
      List<Prefix> networks,
      Map<Authenticator.Verdict, Long> verdicts,
      Map<String, Long> heardNanos) {
    this(router, radios, radioLinks, networks, verdicts, heardNanos, ReferenceState.DEFAULT);
  }
}
