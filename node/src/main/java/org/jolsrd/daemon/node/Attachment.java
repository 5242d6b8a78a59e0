package org.jolsrd.daemon.node;

import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** What the system knows of an interface that is ready for OLSR. */
public record Attachment(
    String name, Address address, int mtu, @Nullable MacAddress mac, boolean wireless) {}
