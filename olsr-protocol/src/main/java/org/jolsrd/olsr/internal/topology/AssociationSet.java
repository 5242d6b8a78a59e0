package org.jolsrd.olsr.internal.topology;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jolsrd.olsr.RouterSnapshot;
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
    boolean isNew = !of(originator).contains(item);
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

  /** Has an item end by then, unless it is announced again. */
  void shorten(Address originator, T item, long expiresNanos) {
    Map<T, Long> items = expiries.get(originator);
    if (items != null
        && items.computeIfPresent(item, (unused, old) -> Math.min(old, expiresNanos)) != null) {
      firstExpiryNanos = Math.min(firstExpiryNanos, expiresNanos);
    }
  }

  Set<T> of(Address originator) {
    Map<T, Long> items = expiries.get(originator);
    return items == null ? Set.of() : items.keySet();
  }

  /** Tells whether it was there. */
  boolean remove(Address originator, T item) {
    Map<T, Long> items = expiries.get(originator);
    if (items == null || items.remove(item) == null) {
      return false;
    }
    size--;
    onRemoved.accept(originator, item);
    if (items.isEmpty()) {
      expiries.remove(originator);
    }
    return true;
  }

  void removeAll(Address originator) {
    List.copyOf(of(originator)).forEach(item -> remove(originator, item));
  }

  /** Removes an originator's items, and returns them with the time at which each expires. */
  Map<T, Long> take(Address originator) {
    Map<T, Long> items = Map.copyOf(expiries.getOrDefault(originator, Map.of()));
    removeAll(originator);
    return items;
  }

  /** Tells whether anything expired. */
  boolean expire(long nowNanos) {
    if (nowNanos < firstExpiryNanos) {
      return false;
    }
    int oldSize = size;
    firstExpiryNanos = NEVER;
    for (RouterSnapshot.Announced<T> entry : snapshot()) {
      if (entry.expiresNanos() <= nowNanos) {
        remove(entry.originator(), entry.item());
      } else {
        firstExpiryNanos = Math.min(firstExpiryNanos, entry.expiresNanos());
      }
    }
    return size != oldSize;
  }

  List<RouterSnapshot.Announced<T>> snapshot() {
    List<RouterSnapshot.Announced<T>> all = new ArrayList<>(size);
    expiries.forEach(
        (originator, items) ->
            items.forEach(
                (item, expiry) ->
                    all.add(new RouterSnapshot.Announced<>(originator, item, expiry))));
    return Collections.unmodifiableList(all);
  }
}
