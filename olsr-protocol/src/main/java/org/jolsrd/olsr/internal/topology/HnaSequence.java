package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.Map;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Message;

/** Puts the messages about a network in order, for a while after it has been withdrawn. */
final class HnaSequence {
  /** As long as the duplicate set takes a message to be on its way. */
  private static final long HOLD_NANOS = 30 * SECOND;

  private record Key(Address originator, Prefix network) {}

  private record Newest(int seqno, long untilNanos) {}

  private final Map<Key, Newest> withdrawn = new HashMap<>();
  private long nextSweepNanos;

  boolean admits(long nowNanos, Message message, Prefix network) {
    boolean withdrawal = message.vtime() == 0;
    if (!withdrawal && withdrawn.isEmpty()) {
      return true;
    }
    Key key = new Key(message.originator(), network);
    Newest newest = withdrawn.get(key);
    if (newest != null
        && nowNanos < newest.untilNanos
        && TcSequence.isBehind(message.seqno(), newest.seqno)) {
      return false;
    }
    if (newest != null || (withdrawal && withdrawn.size() < Limits.NETWORKS)) {
      withdrawn.put(key, new Newest(message.seqno(), nowNanos + HOLD_NANOS));
    }
    return true;
  }

  void expire(long nowNanos) {
    if (nowNanos >= nextSweepNanos) {
      nextSweepNanos = nowNanos + HOLD_NANOS;
      withdrawn.values().removeIf(newest -> newest.untilNanos <= nowNanos);
    }
  }
}
