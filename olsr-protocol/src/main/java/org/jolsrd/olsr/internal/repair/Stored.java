package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.TimeByte;

/** A record: the latest message of a slot, as its originator sent it. */
final class Stored {
  /** Of the validity. Its originator has repeated a message by then, so a repeat was lost. */
  private static final double FRESH_SHARE = 0.8;

  private final Slot slot;
  private final Version version;
  private final int vtime;
  private final byte[] body;
  private final int hash;
  private final long storedNanos;
  private boolean fresh = true;

  Stored(long nowNanos, Slot slot, Version version, Message message) {
    this.slot = slot;
    this.version = version;
    storedNanos = nowNanos;
    vtime = message.vtime();
    body = new byte[message.body().remaining()];
    message.body().duplicate().get(body);
    hash =
        Hashing.murmur3_32_fixed()
            .newHasher()
            .putBytes(slot.originator().toBytes())
            .putByte((byte) slot.type())
            .putByte((byte) slot.part())
            .putBytes(body)
            .hash()
            .asInt();
  }

  Slot slot() {
    return slot;
  }

  Version version() {
    return version;
  }

  /** Of what it says, which a repeat leaves alone. It is 0 once the record is stale. */
  int hash() {
    return fresh ? hash : 0;
  }

  int bodyBytes() {
    return body.length;
  }

  long storedNanos() {
    return storedNanos;
  }

  long expiresNanos() {
    return version.bornNanos() + TimeByte.toNanos(vtime);
  }

  long staleNanos() {
    return version.bornNanos() + (long) (FRESH_SHARE * TimeByte.toNanos(vtime));
  }

  boolean isFresh() {
    return fresh;
  }

  /** It is then offered to nobody, and only keeps neighbours from sending the same again. */
  void turnStale() {
    fresh = false;
  }

  Message message() {
    return message(vtime);
  }

  /** The message with the validity that it has left. */
  Message remainder(long nowNanos) {
    // Times round up, by at most a sixteenth. The least of them would mean a withdrawal.
    return message(TimeByte.fromNanos(Math.max(SECOND / 8, (expiresNanos() - nowNanos) / 17 * 16)));
  }

  private Message message(int validity) {
    return new Message(
        slot.type(),
        validity,
        slot.originator(),
        Slot.ttl(slot.part()),
        0,
        version.seqno(),
        ByteBuffer.wrap(body));
  }
}
