package org.jolsrd.olsr.internal.local;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.TimeByte;

/** Numbers this node's own messages. */
public final class MessageNumbers {
  private final Address mainAddress;
  private int seqno;

  MessageNumbers(Address mainAddress, int firstSeqno) {
    this.mainAddress = mainAddress;
    this.seqno = firstSeqno;
  }

  public int seqno() {
    return seqno;
  }

  /** Ahead of any that went out since the old one was noted, yet within olsrd's window of 8192. */
  public void resumeAfter(int oldSeqno) {
    seqno = (oldSeqno + 2048) & 0xFFFF;
  }

  /** Gets ahead of an earlier process's number, if ours would be taken for late beside it. */
  public void overtake(int oldSeqno) {
    if (SequenceNumbers.distance(seqno, oldSeqno) <= 2048) {
      resumeAfter(oldSeqno);
    }
  }

  public Message message(int type, long validityNanos, int ttl, ByteBuffer body) {
    seqno = SequenceNumbers.next(seqno);
    return new Message(type, TimeByte.fromNanos(validityNanos), mainAddress, ttl, 0, seqno, body);
  }
}
