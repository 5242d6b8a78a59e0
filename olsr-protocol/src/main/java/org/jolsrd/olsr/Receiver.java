package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.internal.flooding.Flooding;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.internal.repair.Repair;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jspecify.annotations.Nullable;

/** Checks a packet and hands each message to the part that it concerns (RFC 3626, section 3.4). */
final class Receiver {
  private static final int SEQNOS_IN_FLIGHT = 256;

  private final LocalNode local;
  private final Neighborhood neighborhood;
  private final Flooding flooding;
  private final BeaconService beacons;
  private final Repair repair;
  private long firstOwnNanos = NEVER;

  Receiver(
      LocalNode local,
      Neighborhood neighborhood,
      Flooding flooding,
      BeaconService beacons,
      Repair repair) {
    this.repair = repair;
    this.local = local;
    this.neighborhood = neighborhood;
    this.flooding = flooding;
    this.beacons = beacons;
  }

  void receive(long nowNanos, OlsrInterface via, Address source, ByteBuffer payload) {
    if (local.owns(source)) {
      return;
    }
    local.count(Counter.PACKETS_RECEIVED);
    if (!source.isUnicast()) {
      local.count(Counter.BAD_ADDRESSES);
      return;
    }
    Packet packet;
    try {
      packet = Packet.decode(local.family(), payload);
    } catch (MalformedException e) {
      malformed(Counter.MALFORMED_PACKETS, via, source);
      return;
    }
    if (!packet.intact()) {
      malformed(Counter.MALFORMED_PACKETS, via, source);
    }
    Neighborhood.Sender sender = neighborhood.sender(nowNanos, via, source);
    for (Message message : packet.messages()) {
      try {
        dispatch(nowNanos, via, source, sender, message);
      } catch (MalformedException e) {
        malformed(Counter.MALFORMED_MESSAGES, via, source);
      }
      if (message.type() == local.dialect().helloType()) {
        sender = neighborhood.sender(nowNanos, via, source);
      }
    }
    neighborhood.onPacket(nowNanos, via, source, packet.seqno());
    if (sender != null && sender.symmetric() && local.repairs() && isLegacyHello(packet)) {
      repair.onLegacyNeighbor(nowNanos);
    }
  }

  private boolean isLegacyHello(Packet packet) {
    for (Message hello : packet.messages()) {
      if (hello.type() == local.dialect().helloType()) {
        return packet.intact()
            && packet.messages().stream()
                .noneMatch(other -> Repair.isSummary(other, hello.originator()));
      }
    }
    return false;
  }

  private void dispatch(
      long nowNanos,
      OlsrInterface via,
      Address source,
      Neighborhood.@Nullable Sender sender,
      Message message)
      throws MalformedException {
    if (message.type() == Message.SEAL && message.ttl() == 0) {
      return;
    }
    if (!message.originator().isUnicast()) {
      local.count(Counter.BAD_ADDRESSES);
    } else if (local.owns(message.originator())) {
      local.count(Counter.OWN_MESSAGES);
      checkOwn(nowNanos, via, message);
    } else if (message.ttl() == 0) {
      local.count(Counter.EXPIRED_MESSAGES);
    } else if (message.type() == local.dialect().helloType()) {
      neighborhood.onHello(nowNanos, via, source, message);
    } else if (message.type() == Message.HELLO || message.type() == Message.LQ_HELLO) {
      local.count(Counter.OTHER_LEVEL);
      local.effects().notice(Notice.OTHER_LEVEL, via.mesh(), source);
    } else if (message.type() == Message.BEACON && message.ttl() == 1 && message.hops() == 0) {
      // olsrd copies TTL 1 messages, unchanged, to its other "ether" interfaces.
      if (sender != null && sender.mainAddress().equals(message.originator())) {
        beacons.onBeacon(nowNanos, via.mesh(), source, message.validityNanos(), message.body());
      } else if (sender != null) {
        local.count(Counter.LEAKED_BEACONS);
      }
    } else if (Repair.concerns(message)) {
      if (sender != null
          && sender.symmetric()
          && sender.mainAddress().equals(message.originator())) {
        repair.receive(nowNanos, sender, message);
      }
    } else {
      flooding.receive(nowNanos, via, sender, message);
    }
  }

  /** A message in our name that we did not send, too late to be one from before a restart. */
  private void checkOwn(long nowNanos, OlsrInterface via, Message message) {
    firstOwnNanos = Math.min(firstOwnNanos, nowNanos);
    if (nowNanos - firstOwnNanos > Durations.OWN_ECHO_NANOS
        && SequenceNumbers.distance(message.seqno(), local.numbers().seqno()) > SEQNOS_IN_FLIGHT) {
      local.effects().notice(Notice.DUPLICATE_ADDRESS, via.mesh(), message.originator());
    }
  }

  private void malformed(Counter counter, OlsrInterface via, Address source) {
    local.count(counter);
    local.effects().notice(Notice.MALFORMED, via.mesh(), source);
  }
}
