package org.jolsrd.daemon.node.internal.multicast;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The fingerprints of the packets seen lately. It is made of arrays, since an object for each
 * packet of a flood would have the collector stop the routing thread too.
 */
final class PacketHistory {
  static final int CAPACITY = 1 << 16;

  private static final int FIRST_SLOTS = 64;
  private static final long NONE = -1;

  private final long holdNanos;
  private final long salt;
  private final Runnable onOverflow;

  // Entries are numbered as they come, and lie in a ring. Each links to the one before it in its
  // bucket, so a chain simply ends at the first number that has been forgotten.
  private long[] fingerprints = {};
  private long[] expiryNanos = {};
  private long[] previous = {};
  private long[] buckets = {};
  private long oldest;
  private long next;

  /**
   * @param onOverflow runs for each entry that is forgotten early, to make room
   */
  PacketHistory(long holdNanos, RandomGenerator random, Runnable onOverflow) {
    this.holdNanos = holdNanos;
    this.salt = random.nextLong() | 1;
    this.onOverflow = onOverflow;
    resize(FIRST_SLOTS);
  }

  boolean contains(long nowNanos, long fingerprint) {
    expire(nowNanos);
    for (long entry = buckets[bucket(fingerprint)];
        entry >= oldest;
        entry = previous[slot(entry)]) {
      if (fingerprints[slot(entry)] == fingerprint) {
        return true;
      }
    }
    return false;
  }

  /**
   * Tells whether the packet is new. A copy does not prolong the entry, or a sender that repeats
   * itself would never be heard again.
   */
  boolean add(long nowNanos, long fingerprint) {
    if (contains(nowNanos, fingerprint)) {
      return false;
    }
    if (next - oldest == CAPACITY) {
      oldest++;
      onOverflow.run();
    } else if (next - oldest == slots()) {
      resize(2 * slots());
    }
    put(next++, fingerprint, nowNanos + holdNanos);
    return true;
  }

  /** Also gives back the memory that a flood has taken. */
  void expire(long nowNanos) {
    while (oldest < next && expiryNanos[slot(oldest)] <= nowNanos) {
      oldest++;
    }
    if (slots() > FIRST_SLOTS && next - oldest <= FIRST_SLOTS / 2) {
      resize(FIRST_SLOTS);
    }
  }

  int slots() {
    return fingerprints.length;
  }

  private void put(long entry, long fingerprint, long expiresNanos) {
    int bucket = bucket(fingerprint);
    fingerprints[slot(entry)] = fingerprint;
    expiryNanos[slot(entry)] = expiresNanos;
    previous[slot(entry)] = buckets[bucket];
    buckets[bucket] = entry;
  }

  private void resize(int slots) {
    long[] oldFingerprints = fingerprints;
    long[] oldExpiryNanos = expiryNanos;
    fingerprints = new long[slots];
    expiryNanos = new long[slots];
    previous = new long[slots];
    buckets = new long[slots];
    Arrays.fill(buckets, NONE);
    for (long entry = oldest; entry < next; entry++) {
      int old = (int) (entry & (oldFingerprints.length - 1));
      put(entry, oldFingerprints[old], oldExpiryNanos[old]);
    }
  }

  private int slot(long entry) {
    return (int) (entry & (slots() - 1));
  }

  /** Salted, so that no sender can choose packets that share a bucket. */
  private int bucket(long fingerprint) {
    return (int) ((fingerprint * salt) >>> Long.numberOfLeadingZeros(slots() - 1L));
  }
}
