package org.jolsrd.olsr.internal.topology;

import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.TimeByte;
import org.jspecify.annotations.Nullable;

/**
 * The latest message of a slot, as its originator sent it.
 *
 * @param hash of what it says, which a repeat leaves alone. It is 0 once the record is stale: that
 *     is in no digest and is offered to nobody, and only keeps neighbours from sending it again
 */
public record LinkStateRecord(Slot slot, Version version, int vtime, ByteBuffer body, int hash) {
  /** Of the validity. Its originator has repeated a message by then, so a repeat was lost. */
  private static final double FRESH_SHARE = 0.8;

  /** Null for a message that is none. */
  static @Nullable LinkStateRecord of(long nowNanos, Message message) {
    int part = Slot.part(message);
    if (!Slot.isRecord(message.type(), message.vtime(), part)) {
      return null;
    }
    Slot slot = Slot.of(message.originator(), message.type(), part);
    return of(slot, new Version(message.seqno(), nowNanos), message.vtime(), message.body());
  }

  @SuppressWarnings("ByteBufferBackingArray") // It is allocated here.
  public static LinkStateRecord of(Slot slot, Version version, int vtime, ByteBuffer view) {
    ByteBuffer all = ByteBuffer.allocate(slot.originator().family().bytes() + 2 + view.remaining());
    slot.originator().write(all);
    ByteBuffer body = all.put((byte) slot.type()).put((byte) slot.part()).slice();
    body.put(0, view, view.position(), view.remaining());
    int hash = Hashing.murmur3_32_fixed().hashBytes(all.array()).asInt();
    return new LinkStateRecord(slot, version, vtime, body, hash);
  }

  public boolean isFresh() {
    return hash != 0;
  }

  public boolean isEmpty() {
    return body.remaining() == (slot.type() == Message.LQ_TC ? Integer.BYTES : 0);
  }

  long expiresNanos() {
    return version.bornNanos() + TimeByte.toNanos(vtime);
  }

  long staleNanos() {
    return version.bornNanos() + (long) (FRESH_SHARE * TimeByte.toNanos(vtime));
  }

  LinkStateRecord stale() {
    return new LinkStateRecord(slot, version, vtime, body, 0);
  }

  LinkStateRecord olderBy(long nanos) {
    return new LinkStateRecord(
        slot, new Version(version.seqno(), version.bornNanos() - nanos), vtime, body, hash);
  }
}
