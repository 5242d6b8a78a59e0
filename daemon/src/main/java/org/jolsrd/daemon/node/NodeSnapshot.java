package org.jolsrd.daemon.node;

import java.util.Map;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.RouterSnapshot.LinkState;
import org.jolsrd.rate.RadioLevel;
import org.jolsrd.rate.RadioLink;

/**
 * A node's state at one moment.
 *
 * @param radios by interface name
 * @param radioLinks for the links that have fresh radio data
 */
public record NodeSnapshot(
    RouterSnapshot router, Map<String, RadioLevel> radios, Map<LinkState, RadioLink> radioLinks) {}
