package org.jolsrd.olsr.internal.topology;

import org.jolsrd.olsr.net.Address;

/**
 * A path that this node's own neighbourhood gives, from which the shortest-path tree grows.
 *
 * @param node the main address at which it ends
 */
public record FirstHop(Address node, String interfaceName, Address nextHop, int cost, int hops) {}
