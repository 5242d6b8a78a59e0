package org.jolsrd.daemon.plugin.names;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jolsrd.olsr.net.Address;

/** What other nodes have told, each until its message expires. */
final class NameTable {
  static final int MAX_ENTRIES = 65_536;

  private record Told(List<NameEntry> entries, long expiresNanos) {}

  private final Map<Address, Told> byOriginator = new TreeMap<>();
  private int size;
  private long version;
  private long namesVersion = -1;
  private Map<Address, String> names = Map.of();

  /** Tells whether there was room. */
  boolean put(Address originator, List<NameEntry> entries, long expiresNanos) {
    List<NameEntry> old = byOriginator.getOrDefault(originator, new Told(List.of(), 0)).entries;
    if (size + entries.size() - old.size() > MAX_ENTRIES) {
      return false;
    }
    size += entries.size() - old.size();
    version += entries.equals(old) ? 0 : 1;
    byOriginator.compute(
        originator, (key, value) -> entries.isEmpty() ? null : new Told(entries, expiresNanos));
    return true;
  }

  void expire(long nowNanos) {
    byOriginator.entrySet().stream()
        .filter(entry -> entry.getValue().expiresNanos <= nowNanos)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(originator -> put(originator, List.of(), 0));
  }

  /** Grows with every change. */
  long version() {
    return version;
  }

  Map<Address, List<NameEntry>> entries() {
    Map<Address, List<NameEntry>> copy = new LinkedHashMap<>();
    byOriginator.forEach((originator, told) -> copy.put(originator, told.entries));
    return copy;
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
          (originator, told) ->
              add.accept(
                  told.entries.stream().filter(entry -> entry.address().equals(originator))));
      byOriginator.values().forEach(told -> add.accept(told.entries.stream()));
      names = Collections.unmodifiableMap(all);
      namesVersion = version;
    }
    return names;
  }
}
