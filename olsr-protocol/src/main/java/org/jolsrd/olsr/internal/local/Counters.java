package org.jolsrd.olsr.internal.local;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.jolsrd.olsr.Counter;

/** One router's tallies. */
public final class Counters {
  private final long[] counts = new long[Counter.values().length];

  @SuppressWarnings("EnumOrdinal") // An index that never leaves this class.
  public void add(Counter counter) {
    counts[counter.ordinal()]++;
  }

  public Map<Counter, Long> snapshot() {
    Map<Counter, Long> snapshot = new EnumMap<>(Counter.class);
    Counter[] counters = Counter.values();
    for (int i = 0; i < counters.length; i++) {
      snapshot.put(counters[i], counts[i]);
    }
    return Collections.unmodifiableMap(snapshot);
  }
}
