package org.jolsrd.netlink.internal;

import java.nio.ByteBuffer;

/**
 * A datagram that has arrived.
 *
 * @param hopLimit its TTL, or -1 without {@link Socket#reportHopLimit}
 * @param payload valid only until the socket is read again
 */
public record Datagram(Peer sender, int hopLimit, ByteBuffer payload) {}
