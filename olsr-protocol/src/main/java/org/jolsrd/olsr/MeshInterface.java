package org.jolsrd.olsr;

import org.jolsrd.olsr.net.Address;

/** An interface that is up and has an address. */
public record MeshInterface(String name, Address address, int mtu, InterfaceSettings settings) {}
