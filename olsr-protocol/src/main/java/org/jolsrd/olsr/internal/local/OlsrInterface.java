package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;

/** An interface as the router holds it: its settings, and the packet being filled. */
public final class OlsrInterface {
  /** Leaves room for any relay's MTU down to IPv6's minimum. olsrd splits at the same size. */
  private static final int MAX_OWN_MESSAGE_BYTES = 1228;

  /** olsrd charges a new neighbour whose packet number is up to this with as many losses. */
  private static final int LAST_COSTLY_SEQNO = 256;

  private MeshInterface mesh;

  private final LocalNode local;

  private final ByteBuffer packet =
      ByteBuffer.allocate(Packet.MAX_BYTES).position(Packet.HEADER_BYTES);
  private int seqno;
  private long flushNanos = NEVER;
  private boolean owesHello = true;

  public OlsrInterface(MeshInterface mesh, LocalNode local) {
    this.mesh = mesh;
    this.local = local;
    this.seqno = local.random().nextInt(LAST_COSTLY_SEQNO + 1, 0x10000);
  }

  public MeshInterface mesh() {
    return mesh;
  }

  /** Takes a new MTU or new settings. */
  public void update(MeshInterface next) {
    mesh = next;
  }

  public InterfaceSettings settings() {
    return mesh.settings();
  }

  /** Whether other nodes' messages that came in by an interface leave by this one. */
  public boolean relaysFrom(OlsrInterface from) {
    return switch (settings().mode()) {
      case MESH -> true;
      case ETHER -> this != from;
      case SILENT -> false;
    };
  }

  /** Whether the next update or periodic packet must have a HELLO, since the last lacks news. */
  public boolean owesHello() {
    return owesHello;
  }

  public void oweHello(boolean owes) {
    owesHello = owes;
  }

  public int seqno() {
    return seqno;
  }

  /** So far ahead that neighbours take the gap for a restart, and not for loss. */
  public void resumeAfter(int oldSeqno) {
    seqno = Math.max(LAST_COSTLY_SEQNO + 1, (oldSeqno + 0x4000) & 0xFFFF);
  }

  private int maxPacketBytes() {
    return mesh.address().family().maxPacketBytes(mesh.mtu());
  }

  public int maxOwnBodyBytes() {
    return Math.min(MAX_OWN_MESSAGE_BYTES, maxPacketBytes() - Packet.HEADER_BYTES)
        - Message.headerBytes(mesh.address().family());
  }

  /** Has the next so many bytes of messages share a packet. */
  public void reserve(int bytes) {
    if (packet.position() + bytes > maxPacketBytes()) {
      flush();
    }
  }

  /** Adds a message that leaves by {@code latestNanos}. One too big for the MTU goes alone. */
  public void queue(Message message, long latestNanos) {
    reserve(message.sizeBytes());
    message.write(packet);
    flushNanos = Math.min(flushNanos, latestNanos);
  }

  public long flushNanos() {
    return flushNanos;
  }

  public void flush() {
    if (packet.position() == Packet.HEADER_BYTES) {
      return;
    }
    packet.putShort(0, (short) packet.position()).putShort(2, (short) seqno).flip();
    local.effects().send(mesh, packet);
    local.count(Counter.PACKETS_SENT);
    packet.clear().position(Packet.HEADER_BYTES);
    flushNanos = NEVER;
    // olsrd's estimators take the jump for a restart; RFC hysteresis would take it for loss.
    seqno =
        seqno == 0xFFFF && local.dialect() == Dialect.LQ
            ? LAST_COSTLY_SEQNO + 1
            : SequenceNumbers.next(seqno);
  }
}
