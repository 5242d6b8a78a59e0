package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jolsrd.olsr.internal.local.Limits;
import org.jspecify.annotations.Nullable;

/** The records of all jolsrd nodes, this one included, and the sums of their hashes. */
final class RecordStore {
  static final int MAX_BUCKET_BITS = 9;

  private final NavigableMap<Slot, Stored> records = new TreeMap<>();
  private final int[] sums = new int[1 << MAX_BUCKET_BITS];
  private int digest;
  private int bodyBytes;
  private long nextSweepNanos = NEVER;

  @Nullable Stored get(Slot slot) {
    return records.get(slot);
  }

  int size() {
    return records.size();
  }

  /** Equal in two nodes that know the same. */
  int digest() {
    return digest;
  }

  /** The digests of 2^bits equal ranges of positions. */
  int[] buckets(int bits) {
    int[] buckets = new int[1 << bits];
    for (int i = 0; i < sums.length; i++) {
      buckets[i >> (MAX_BUCKET_BITS - bits)] += sums[i];
    }
    return buckets;
  }

  Collection<Stored> in(Span span) {
    return records.subMap(Slot.before(span.first()), Slot.before(span.last() + 1)).values();
  }

  /** In the order of their types and parts. */
  List<Stored> of(Slot any) {
    return in(new Span(any.position(), any.position())).stream()
        .filter(each -> each.slot().originator().equals(any.originator()))
        .toList();
  }

  /** Tells whether there was room. */
  boolean put(Stored record) {
    Stored old = records.get(record.slot());
    if (old == null
        ? records.size() >= Limits.RECORDS || bodyBytes + record.bodyBytes() > Limits.RECORD_BYTES
        : bodyBytes + record.bodyBytes() - old.bodyBytes() > Limits.RECORD_BYTES) {
      return false;
    }
    if (old != null) {
      remove(old);
    }
    records.put(record.slot(), record);
    bodyBytes += record.bodyBytes();
    add(record.slot(), record.hash());
    nextSweepNanos = Math.min(nextSweepNanos, record.staleNanos());
    return true;
  }

  void remove(Stored record) {
    records.remove(record.slot());
    bodyBytes -= record.bodyBytes();
    add(record.slot(), -record.hash());
  }

  void expire(long nowNanos) {
    if (nowNanos < nextSweepNanos) {
      return;
    }
    nextSweepNanos = NEVER;
    for (Stored record : List.copyOf(records.values())) {
      if (record.expiresNanos() <= nowNanos) {
        remove(record);
        continue;
      }
      if (record.staleNanos() <= nowNanos) {
        add(record.slot(), -record.hash());
        record.turnStale();
      }
      nextSweepNanos =
          Math.min(nextSweepNanos, record.isFresh() ? record.staleNanos() : record.expiresNanos());
    }
  }

  private void add(Slot slot, int hash) {
    sums[slot.position() >> (Slot.POSITION_BITS - MAX_BUCKET_BITS)] += hash;
    digest += hash;
  }
}
