package org.jolsrd.daemon.plugin.names;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;

/** What other nodes have told, each until its message expires. */
final class NameTable {
  static final int MAX_ENTRIES = 65_536;

  private record Told(List<NameEntry> entries, long expiresNanos) {}

  /** By originator, and by the number of the message in its list. */
  private final Map<Address, NavigableMap<Integer, Told>> byOriginator = new TreeMap<>();

  private int size;
  private long version;
  private long namesVersion = -1;
  private Map<Address, String> names = Map.of();

  /** Tells whether there was room. */
  boolean put(Address originator, NamePart part, long expiresNanos) {
    NavigableMap<Integer, Told> old = byOriginator.getOrDefault(originator, new TreeMap<>());
    NavigableMap<Integer, Told> parts = new TreeMap<>(old.headMap(part.count()));
    parts.compute(
        part.number(),
        (number, told) -> part.entries().isEmpty() ? null : new Told(part.entries(), expiresNanos));
    List<NameEntry> before = joined(old);
    List<NameEntry> after = joined(parts);
    if (size + after.size() - before.size() > MAX_ENTRIES) {
      return false;
    }
    size += after.size() - before.size();
    version += after.equals(before) ? 0 : 1;
    byOriginator.compute(originator, (key, value) -> parts.isEmpty() ? null : parts);
    return true;
  }

  void expire(long nowNanos) {
    for (NavigableMap<Integer, Told> parts : byOriginator.values()) {
      for (Iterator<Told> each = parts.values().iterator(); each.hasNext(); ) {
        Told told = each.next();
        if (told.expiresNanos <= nowNanos) {
          each.remove();
          size -= told.entries.size();
          version++;
        }
      }
    }
    byOriginator.values().removeIf(Map::isEmpty);
  }

  private static List<NameEntry> joined(Map<Integer, Told> parts) {
    return parts.values().stream().flatMap(told -> told.entries.stream()).toList();
  }

  /** Grows with every change. */
  long version() {
    return version;
  }

  /** An entry is in two parts for a moment, when a changed list is cut in other places. */
  Map<Address, List<NameEntry>> entries() {
    return ImmutableMap.copyOf(
        Maps.transformValues(byOriginator, parts -> ImmutableSet.copyOf(joined(parts)).asList()));
  }

  /** One name for each address; what a node calls itself comes before what others call it. */
  Map<Address, String> names(List<NameEntry> own) {
    if (namesVersion != version
        || own.stream()
            .anyMatch(
                entry ->
                    entry.kind() == NameEntry.Kind.HOST && !names.containsKey(entry.address()))) {
      Map<Address, String> all = new HashMap<>();
      Consumer<Stream<NameEntry>> add =
          entries ->
              entries
                  .filter(entry -> entry.kind() == NameEntry.Kind.HOST)
                  .forEach(entry -> all.putIfAbsent(entry.address(), entry.text()));
      add.accept(own.stream());
      byOriginator.forEach(
          (originator, parts) ->
              add.accept(
                  joined(parts).stream().filter(entry -> entry.address().equals(originator))));
      byOriginator.values().forEach(parts -> add.accept(joined(parts).stream()));
      names = Collections.unmodifiableMap(all);
      namesVersion = version;
    }
    return names;
  }
}
