package org.jolsrd.it.differential;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.it.differential.Observer.Pair;

/** The outages of one run, from its start or from an event until the mesh has settled. */
final class Episode {
  /** Times are in seconds since the episode began. */
  record Outage(double from, double to, String fault) {
    @Override
    public String toString() {
      return "%.1f-%.1f s %s".formatted(from, to, fault);
    }
  }

  /** The pairs whose traffic passed the place of the event when it began. */
  final Set<Pair> exposed;

  final int eventSeconds;

  private final Map<Pair, List<Outage>> outages = new LinkedHashMap<>();

  Episode(Set<Pair> exposed, int eventSeconds) {
    this.exposed = exposed;
    this.eventSeconds = eventSeconds;
  }

  void add(Pair pair, Outage outage) {
    List<Outage> known = outages.computeIfAbsent(pair, unused -> new ArrayList<>());
    Outage last = known.isEmpty() ? null : known.get(known.size() - 1);
    if (last != null && last.to == outage.from && last.fault.equals(outage.fault)) {
      known.set(known.size() - 1, new Outage(last.from, outage.to, last.fault));
    } else {
      known.add(outage);
    }
  }

  Set<Pair> pairs() {
    return outages.keySet();
  }

  List<Outage> outages(Pair pair) {
    return outages.getOrDefault(pair, List.of());
  }

  double seconds(Pair pair) {
    return outages(pair).stream().mapToDouble(outage -> outage.to - outage.from).sum();
  }

  double longestSeconds() {
    return pairs().stream().mapToDouble(this::seconds).max().orElse(0);
  }
}
