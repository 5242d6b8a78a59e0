package org.jolsrd.olsr.internal.emission;

import java.nio.ByteBuffer;
import java.util.List;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.TimeByte;

/** Numbers this node's own messages, and queues its floods on every interface. */
final class Originator {
  private final LocalNode local;
  private int seqno;

  Originator(LocalNode local, int firstSeqno) {
    this.local = local;
    this.seqno = firstSeqno;
  }

  int seqno() {
    return seqno;
  }

  /** Ahead of any that went out since the old one was noted, yet within olsrd's window of 8192. */
  void resumeAfter(int oldSeqno) {
    seqno = (oldSeqno + 2048) & 0xFFFF;
  }

  int maxFloodBodyBytes() {
    return local.interfaces().stream()
        .mapToInt(OlsrInterface::maxOwnBodyBytes)
        .min()
        .orElse(Packet.MAX_BYTES);
  }

  void flood(long nowNanos, int type, long validityNanos, int ttl, List<ByteBuffer> bodies) {
    for (ByteBuffer body : bodies) {
      Message message = message(type, validityNanos, ttl, body);
      local.interfaces().forEach(via -> via.queue(message, nowNanos));
    }
  }

  Message message(int type, long validityNanos, int ttl, ByteBuffer body) {
    seqno = SequenceNumbers.next(seqno);
    return new Message(
        type, TimeByte.fromNanos(validityNanos), local.mainAddress(), ttl, 0, seqno, body);
  }
}
