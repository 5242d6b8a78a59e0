package org.jolsrd.olsr.internal.flooding;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.Map;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Message;

/**
 * The messages seen lately (RFC 3626, section 3.4). It lists their numbers and assumes no order
 * among them, so a node may restart at any number.
 */
final class DuplicateSet {
  private static final int HOLD_SECONDS = (int) (Durations.FLIGHT_NANOS / SECOND);

  // A tuple is one int: 15 bits of expiry in seconds, the retransmitted flag, the number.
  private static final int RETRANSMITTED = 1 << 16;
  private static final int EXPIRY_SHIFT = 17;
  private static final int EXPIRY_MASK = 0x7FFF;
  private static final int FIRST_SLOTS = 8;

  /** What to do with one copy of a message. */
  record Verdict(boolean process, boolean relay) {}

  private final Map<Address, History> histories = new HashMap<>();
  private final LocalNode local;
  private int slots;
  private long nextSweepNanos;

  DuplicateSet(LocalNode local) {
    this.local = local;
  }

  /** Records a copy. A message is processed once, and relayed once if a selector sent a copy. */
  Verdict admit(long nowNanos, Message message, boolean mayRelay) {
    History history = histories.get(message.originator());
    if (history == null) {
      if (histories.size() >= Limits.NODES) {
        local.count(Counter.REFUSED_NODES);
        return new Verdict(false, false);
      }
      history = new History();
      histories.put(message.originator(), history);
      slots += FIRST_SLOTS;
    }
    int second = (int) (nowNanos / SECOND);
    int slot = history.find(message.seqno(), second);
    if (slot < 0) {
      remember(history, message.seqno() | (mayRelay ? RETRANSMITTED : 0), second);
      return new Verdict(true, mayRelay);
    }
    if (mayRelay && (history.tuples[slot] & RETRANSMITTED) == 0) {
      history.tuples[slot] |= RETRANSMITTED;
      return new Verdict(false, true);
    }
    local.count(Counter.DUPLICATE_MESSAGES);
    return new Verdict(false, false);
  }

  void expire(long nowNanos) {
    if (nowNanos < nextSweepNanos) {
      return;
    }
    nextSweepNanos = nowNanos + HOLD_SECONDS * SECOND;
    histories.values().removeIf(history -> nowNanos / SECOND - history.lastSecond > HOLD_SECONDS);
    slots = histories.values().stream().mapToInt(history -> history.tuples.length).sum();
  }

  private void remember(History history, int tuple, int second) {
    int length = history.tuples.length;
    if (history.size == length
        && isLive(history.tuples[history.next], second)
        && length < Limits.DUPLICATES_PER_NODE
        && slots + length <= Limits.DUPLICATES) {
      history.grow();
      slots += length;
    }
    history.add(tuple | (second + HOLD_SECONDS) << EXPIRY_SHIFT);
    history.lastSecond = second;
  }

  private static boolean isLive(int tuple, int second) {
    return (((tuple >>> EXPIRY_SHIFT) - second) & EXPIRY_MASK) <= HOLD_SECONDS;
  }

  /** One originator's tuples, in a ring whose length is a power of two. */
  private static final class History {
    int[] tuples = new int[FIRST_SLOTS];
    int next;
    int size;
    int lastSecond;

    int find(int seqno, int second) {
      for (int age = 1; age <= size; age++) {
        int slot = (next - age) & (tuples.length - 1);
        if ((tuples[slot] & 0xFFFF) == seqno) {
          return isLive(tuples[slot], second) ? slot : -1;
        }
      }
      return -1;
    }

    void add(int tuple) {
      tuples[next] = tuple;
      next = (next + 1) & (tuples.length - 1);
      size = Math.min(size + 1, tuples.length);
    }

    void grow() {
      int[] grown = new int[2 * size];
      for (int i = 0; i < size; i++) {
        grown[i] = tuples[(next + i) % size];
      }
      tuples = grown;
      next = size;
    }
  }
}
