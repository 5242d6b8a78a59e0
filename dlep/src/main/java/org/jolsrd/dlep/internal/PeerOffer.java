package org.jolsrd.dlep.internal;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/**
 * A radio's answer to Peer Discovery (RFC 8175, sections 12.3 and 12.4).
 *
 * @param points those that need no TLS, IPv6 first; none if the radio insists on TLS
 */
record PeerOffer(List<ConnectionPoint> points) {
  static final Address IPV4_GROUP = Address.parse("224.0.0.117");
  static final Address IPV6_GROUP = Address.parse("ff02::1:7");

  private static final int PEER_DISCOVERY = 1;
  private static final int PEER_OFFER = 2;
  private static final int USE_TLS = 1;

  static ByteBuffer discovery() {
    return MessageWriter.signal(PEER_DISCOVERY).peerType().finish();
  }

  static PeerOffer decode(Address source, ByteBuffer datagram) throws MalformedException {
    ByteBuffer in = datagram.slice();
    if (in.remaining() < Integer.BYTES + MessageWriter.HEADER_BYTES
        || in.getInt() != MessageWriter.SIGNAL_PREFIX
        || in.getChar() != PEER_OFFER
        || in.getChar() != in.remaining()) {
      throw new MalformedException("not a Peer Offer");
    }
    Items items = Items.decode(in);
    items.requireKnown(false);
    List<ByteBuffer> ipv6 = items.all(Item.IPV6_CONNECTION_POINT);
    List<ByteBuffer> ipv4 = items.all(Item.IPV4_CONNECTION_POINT);
    return new PeerOffer(
        ipv6.isEmpty() && ipv4.isEmpty()
            ? List.of(new ConnectionPoint(source, ConnectionPoint.WELL_KNOWN_PORT))
            : Stream.concat(points(Family.IPV6, ipv6), points(Family.IPV4, ipv4)).toList());
  }

  private static Stream<ConnectionPoint> points(Family family, List<ByteBuffer> values) {
    return values.stream()
        .filter(value -> (value.get(0) & USE_TLS) == 0)
        .map(
            value ->
                new ConnectionPoint(
                    Address.read(family, value.position(1)),
                    value.hasRemaining() ? value.getChar() : ConnectionPoint.WELL_KNOWN_PORT));
  }
}
