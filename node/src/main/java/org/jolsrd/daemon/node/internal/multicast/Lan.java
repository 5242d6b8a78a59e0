package org.jolsrd.daemon.node.internal.multicast;

import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * An interface whose hosts do not speak OLSR.
 *
 * @param address this node's there; link-local in IPv6
 */
public record Lan(String name, @Nullable Address address, @Nullable Address broadcast) {}
