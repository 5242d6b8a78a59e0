package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.net.Address;

/** What originators have announced, each item until it expires: the shape of MID and HNA sets. */
final class AssociationSet<T> {
  private final int capacity;
  private final Runnable onRefused;
  private final BiConsumer<Address, T> onRemoved;
  private final Map<Address, Map<T, Long>> expiries = new HashMap<>();
  private int size;
  private long firstExpiryNanos = NEVER;

  AssociationSet(int capacity, Runnable onRefused, BiConsumer<Address, T> onRemoved) {
    this.capacity = capacity;
    this.onRefused = onRefused;
    this.onRemoved = onRemoved;
  }

  /** Adds or prolongs an item, and tells whether it was added. */
  boolean put(Address originator, T item, long expiresNanos) {
    boolean isNew = !of(originator).containsKey(item);
    if (isNew && size >= capacity) {
      onRefused.run();
      return false;
    }
    expiries
        .computeIfAbsent(originator, unused -> new HashMap<>(2))
        .merge(item, expiresNanos, Math::max);
    firstExpiryNanos = Math.min(firstExpiryNanos, expiresNanos);
    size += isNew ? 1 : 0;
    return isNew;
  }

  /** Has a node's items end sooner, unless they are announced again. */
  void shorten(Address originator, LongUnaryOperator expiry) {
    of(originator).replaceAll((item, old) -> Math.min(old, expiry.applyAsLong(old)));
  }

  /** A node's items, with the time at which each expires. */
  Map<T, Long> of(Address originator) {
    return expiries.getOrDefault(originator, Collections.emptyMap());
  }

  /** Tells whether it was there. */
  boolean remove(Address originator, T item) {
    Map<T, Long> items = of(originator);
    if (items.remove(item) == null) {
      return false;
    }
    size--;
    onRemoved.accept(originator, item);
    if (items.isEmpty()) {
      expiries.remove(originator);
    }
    return true;
  }

  /** Removes what ends by then of one node's items. Tells whether any did. */
  boolean expire(Address originator, long untilNanos) {
    boolean changed = false;
    for (Map.Entry<T, Long> item : List.copyOf(of(originator).entrySet())) {
      if (item.getValue() <= untilNanos) {
        changed |= remove(originator, item.getKey());
      } else {
        firstExpiryNanos = Math.min(firstExpiryNanos, item.getValue());
      }
    }
    return changed;
  }

  boolean expire(long nowNanos) {
    boolean changed = false;
    if (nowNanos >= firstExpiryNanos) {
      firstExpiryNanos = NEVER;
      for (Address originator : List.copyOf(expiries.keySet())) {
        changed |= expire(originator, nowNanos);
      }
    }
    return changed;
  }

  List<Announced<T>> snapshot() {
    List<Announced<T>> all = new ArrayList<>(size);
    expiries.forEach(
        (originator, items) ->
            items.forEach((item, expiry) -> all.add(new Announced<>(originator, item, expiry))));
    return Collections.unmodifiableList(all);
  }
}
