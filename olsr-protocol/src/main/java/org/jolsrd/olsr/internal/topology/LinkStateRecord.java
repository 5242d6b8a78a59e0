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

  /** Null for any message but a jolsrd node's flood of its TC, MID or HNA. */
  public static @Nullable LinkStateRecord of(Message message, long bornNanos) {
    Slot slot = Slot.of(message);
    if (slot == null) {
      return null;
    }
    byte[] body = new byte[message.body().remaining()];
    message.body().duplicate().get(body);
    int hash =
        Hashing.murmur3_32_fixed()
            .newHasher()
            .putBytes(slot.originator().toBytes())
            .putByte((byte) slot.type())
            .putByte((byte) slot.part())
            .putBytes(body)
            .hash()
            .asInt();
    return new LinkStateRecord(
        slot,
        new Version(message.seqno(), bornNanos),
        message.vtime(),
        ByteBuffer.wrap(body),
        hash);
  }

  public boolean isFresh() {
    return hash != 0;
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
