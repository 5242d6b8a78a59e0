package org.jolsrd.daemon.plugin.info;

import com.google.common.base.Splitter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A plugin's sections in the order of its answers, and the commands that select them. */
final class Commands<T> {
  private final Map<String, T> sections = new LinkedHashMap<>();
  private final Map<String, List<String>> groups = new HashMap<>();

  Commands<T> section(String command, T section) {
    sections.put(command, section);
    return group(command, command);
  }

  /** A command that stands for others, which are separated by blanks. */
  Commands<T> group(String command, String members) {
    groups.put(
        command,
        Splitter.on(' ')
            .splitToStream(members)
            .flatMap(member -> groups.getOrDefault(member, List.of(member)).stream())
            .toList());
    return this;
  }

  boolean knows(String command) {
    return groups.containsKey(command);
  }

  /** No command at all means "all". */
  List<T> select(List<String> commands) {
    Set<String> wanted =
        (commands.isEmpty() ? List.of("all") : commands)
            .stream()
                .flatMap(command -> groups.getOrDefault(command, List.of()).stream())
                .collect(Collectors.toSet());
    return sections.entrySet().stream()
        .filter(entry -> wanted.contains(entry.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }
}
