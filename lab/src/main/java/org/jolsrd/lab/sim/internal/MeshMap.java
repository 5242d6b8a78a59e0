package org.jolsrd.lab.sim.internal;

import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.olsr.Metric;

/**
 * Who hears whom, and how well.
 *
 * @param deliveries by sender and receiver, the share of frames that arrive; a link has both ways
 */
public record MeshMap(List<SortedMap<Integer, Double>> deliveries) {
  /** Reads a table with the columns a, b, and either etx or quality_a and quality_b. */
  public static MeshMap parse(String file, String text) throws ConfigException {
    List<String> lines = text.lines().toList();
    List<String> columns = Splitter.on('\t').splitToList(lines.isEmpty() ? "" : lines.get(0));
    boolean etx = columns.contains("etx");
    List<String> wanted =
        etx ? List.of("a", "b", "etx") : List.of("a", "b", "quality_a", "quality_b");
    if (!columns.containsAll(wanted) || lines.size() < 2) {
      throw new ConfigException(
          file,
          "needs a line with the columns a, b, and etx or quality_a and quality_b, and then a line for each link");
    }
    Map<String, Integer> numbers = new HashMap<>();
    List<SortedMap<Integer, Double>> deliveries = new ArrayList<>();
    for (int i = 1; i < lines.size(); i++) {
      String place = file + ":" + (i + 1);
      List<String> cells = Splitter.on('\t').splitToList(lines.get(i));
      if (cells.size() != columns.size()) {
        throw new ConfigException(place, "has " + cells.size() + " columns, not " + columns.size());
      }
      List<String> row = wanted.stream().map(name -> cells.get(columns.indexOf(name))).toList();
      int a = numbers.computeIfAbsent(row.get(0), unused -> numbers.size());
      int b = numbers.computeIfAbsent(row.get(1), unused -> numbers.size());
      if (a == b) {
        throw new ConfigException(place, "links a node to itself");
      }
      while (deliveries.size() < numbers.size()) {
        deliveries.add(new TreeMap<>());
      }
      deliveries.get(b).put(a, delivery(place, row.get(2), etx));
      deliveries.get(a).put(b, delivery(place, row.get(etx ? 2 : 3), etx));
    }
    return new MeshMap(deliveries);
  }

  /** A link without a figure loses nothing. */
  private static double delivery(String place, String cell, boolean etx) throws ConfigException {
    Double value = cell.isEmpty() ? Double.valueOf(1) : Doubles.tryParse(cell);
    if (value == null || !(etx ? value >= 1 : value >= 0 && value <= 1)) {
      throw new ConfigException(
          place, etx ? "an ETX is a number from 1 up" : "a quality is a number from 0 to 1");
    }
    return etx ? 1 / Math.sqrt(value) : value;
  }

  public int size() {
    return deliveries.size();
  }

  public Set<Integer> neighbors(int node) {
    return deliveries.get(node).keySet();
  }

  public double delivery(int from, int to) {
    return deliveries.get(from).getOrDefault(to, 0.0);
  }

  /** For each node, the lowest that it can reach over links that are good enough for routes. */
  int[] islands() {
    double least = (double) Metric.MIN_QUALITY / Metric.MAX_QUALITY;
    Traverser<Integer> usable =
        Traverser.forGraph(
            node ->
                Sets.filter(
                    neighbors(node),
                    other -> Math.min(delivery(node, other), delivery(other, node)) >= least));
    int[] islands = new int[size()];
    Arrays.fill(islands, -1);
    for (int first = 0; first < size(); first++) {
      if (islands[first] < 0) {
        for (int node : usable.breadthFirst(first)) {
          islands[node] = first;
        }
      }
    }
    return islands;
  }

  public double meanDegree() {
    return deliveries.stream().mapToInt(Map::size).average().orElse(0);
  }

  /** What is left after the node with the fewest links has been taken away, again and again. */
  public MeshMap core(int nodes) {
    Set<Integer> left = new TreeSet<>(IntStream.range(0, size()).boxed().toList());
    int[] degrees = deliveries.stream().mapToInt(Map::size).toArray();
    while (left.size() > nodes) {
      int fewest = Collections.min(left, Comparator.comparingInt(node -> degrees[node]));
      left.remove(fewest);
      neighbors(fewest).forEach(neighbor -> degrees[neighbor]--);
    }
    List<Integer> kept = List.copyOf(left);
    List<SortedMap<Integer, Double>> links = new ArrayList<>();
    for (int node : kept) {
      SortedMap<Integer, Double> own = new TreeMap<>();
      Sets.intersection(neighbors(node), left)
          .forEach(to -> own.put(Collections.binarySearch(kept, to), delivery(node, to)));
      links.add(own);
    }
    return new MeshMap(links);
  }

  /**
   * So many copies of this map. Each is joined to two earlier ones by a lossless link between
   * random nodes.
   */
  public MeshMap repeated(int copies, RandomGenerator random) {
    List<SortedMap<Integer, Double>> links = new ArrayList<>();
    for (int first = 0; first < copies * size(); first += size()) {
      for (SortedMap<Integer, Double> own : deliveries) {
        SortedMap<Integer, Double> moved = new TreeMap<>();
        for (Map.Entry<Integer, Double> link : own.entrySet()) {
          moved.put(first + link.getKey(), link.getValue());
        }
        links.add(moved);
      }
      for (int join = 0; join < 2 && first > 0; join++) {
        int a = random.nextInt(first);
        int b = first + random.nextInt(size());
        links.get(a).put(b, 1.0);
        links.get(b).put(a, 1.0);
      }
    }
    return new MeshMap(links);
  }
}
