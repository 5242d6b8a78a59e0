package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Limits;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * The records of all jolsrd nodes, this one included, and the sums of their hashes. Only the {@link
 * LinkStateDatabase} writes it.
 */
public final class RecordStore {
  public static final int MAX_BUCKET_BITS = 9;

  private final NavigableMap<Slot, LinkStateRecord> records = new TreeMap<>();
  private final int[] sums = new int[1 << MAX_BUCKET_BITS];
  private final LocalNode local;
  private int digest;
  private int bodyBytes;
  private long nextSweepNanos = NEVER;

  RecordStore(LocalNode local) {
    this.local = local;
  }

  public @Nullable LinkStateRecord get(Slot slot) {
    return records.get(slot);
  }

  public int size() {
    return records.size();
  }

  public int bodyBytes() {
    return bodyBytes;
  }

  /** Equal in two nodes that know the same. */
  public int digest() {
    return digest;
  }

  /** The digests of 2^bits equal ranges of positions. */
  public int[] buckets(int bits) {
    int[] buckets = new int[1 << bits];
    for (int i = 0; i < sums.length; i++) {
      buckets[i >> (MAX_BUCKET_BITS - bits)] += sums[i];
    }
    return buckets;
  }

  public Collection<LinkStateRecord> in(Span span) {
    return records.subMap(Slot.before(span.first()), Slot.before(span.last() + 1)).values();
  }

  /** Whether a record is worth having in place of what its slot holds. */
  public boolean wants(long nowNanos, LinkStateRecord record) {
    LinkStateRecord old = records.get(record.slot());
    return nowNanos < record.staleNanos()
        && (old == null || record.version().isNewerThan(old.version()));
  }

  List<LinkStateRecord> all() {
    return List.copyOf(records.values());
  }

  /** A node's fresh records of one type, in the order of their parts. */
  List<LinkStateRecord> parts(Address originator, int type) {
    Slot first = Slot.of(originator, type, 0);
    List<LinkStateRecord> parts =
        new ArrayList<>(
            records
                .subMap(first, new Slot(first.position(), originator, type, Slot.PARTS))
                .values());
    parts.removeIf(part -> !part.isFresh());
    return parts;
  }

  public boolean hasRoom(LinkStateRecord record) {
    int bytes = bodyBytes + record.body().remaining();
    boolean fits = size() < Limits.RECORDS && bytes <= Limits.RECORD_BYTES;
    LinkStateRecord old = fits ? null : records.get(record.slot());
    fits |= old != null && bytes - old.body().remaining() <= Limits.RECORD_BYTES;
    if (!fits) {
      local.count(Counter.REFUSED_RECORDS);
    }
    return fits;
  }

  /** Returns the one that it replaces. */
  @Nullable LinkStateRecord put(LinkStateRecord record) {
    LinkStateRecord old = records.put(record.slot(), record);
    if (old != null) {
      count(old, -1);
    }
    count(record, 1);
    nextSweepNanos = Math.min(nextSweepNanos, record.staleNanos());
    return old;
  }

  void remove(LinkStateRecord record) {
    records.remove(record.slot());
    count(record, -1);
  }

  void expire(long nowNanos) {
    if (nowNanos < nextSweepNanos) {
      return;
    }
    long nextNanos = NEVER;
    for (LinkStateRecord record : all()) {
      if (record.expiresNanos() <= nowNanos) {
        remove(record);
      } else if (record.staleNanos() <= nowNanos) {
        put(record.stale());
        nextNanos = Math.min(nextNanos, record.expiresNanos());
      } else {
        nextNanos = Math.min(nextNanos, record.staleNanos());
      }
    }
    nextSweepNanos = nextNanos;
  }

  private void count(LinkStateRecord record, int sign) {
    bodyBytes += sign * record.body().remaining();
    sums[record.slot().position() >> (Slot.POSITION_BITS - MAX_BUCKET_BITS)] +=
        sign * record.hash();
    digest += sign * record.hash();
  }
}
