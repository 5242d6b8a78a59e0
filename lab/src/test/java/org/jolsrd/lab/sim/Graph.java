package org.jolsrd.lab.sim;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An undirected graph whose links have a quality byte at each end. */
record Graph(List<Map<Integer, Integer>> qualities) {
  static Graph empty(int nodes) {
    return new Graph(Stream.<Map<Integer, Integer>>generate(TreeMap::new).limit(nodes).toList());
  }

  /** Connected: a random tree, and as many further links again. */
  static Graph random(RandomGenerator random, int nodes) {
    Graph graph = empty(nodes);
    for (int i = 1; i < 2 * nodes; i++) {
      int a = i < nodes ? i : random.nextInt(nodes);
      int b = random.nextInt(Math.min(i, nodes));
      if (a != b) {
        graph.link(a, b, random.nextInt(30, 256), random.nextInt(30, 256));
      }
    }
    return graph;
  }

  static Graph chain(int nodes) {
    Graph graph = ring(nodes);
    graph.unlink(0, nodes - 1);
    return graph;
  }

  static Graph ring(int nodes) {
    Graph graph = empty(nodes);
    for (int i = 0; i < nodes; i++) {
      graph.link(i, (i + 1) % nodes, 255, 255);
    }
    return graph;
  }

  /** One of the shared maps of real meshes; the test is skipped without it. */
  static Graph shared(String name) throws IOException {
    Path file = Path.of(System.getProperty("jolsrd.root"), "../shared/topologies", name);
    assumeTrue(Files.exists(file), "no topology at " + file);
    List<String[]> rows =
        Files.readAllLines(file).stream().skip(1).map(line -> line.split("\t", -1)).toList();
    List<String> names =
        rows.stream().flatMap(row -> Stream.of(row[0], row[1])).distinct().toList();
    Graph graph = empty(names.size());
    for (String[] row : rows) {
      boolean etx = row.length == 3;
      int[] ends =
          IntStream.of(2, etx ? 2 : 3)
              .mapToDouble(i -> row[i].matches("[0-9.]+") ? Double.parseDouble(row[i]) : 1)
              .mapToInt(
                  value ->
                      (int) Math.max(26, Math.min(255, 255 * (etx ? 1 / Math.sqrt(value) : value))))
              .toArray();
      graph.link(names.indexOf(row[0]), names.indexOf(row[1]), ends[0], ends[1]);
    }
    return graph;
  }

  void link(int a, int b, int qualityAtA, int qualityAtB) {
    qualities.get(a).put(b, qualityAtA);
    qualities.get(b).put(a, qualityAtB);
  }

  void unlink(int a, int b) {
    qualities.get(a).remove(b);
    qualities.get(b).remove(a);
  }

  /** A map of more nodes loses its trees, which have no paths to choose from and take minutes. */
  Graph withoutTreesAbove(int nodes) {
    for (boolean pruned = size() > nodes; pruned; ) {
      pruned = false;
      for (int node = 0; node < size(); node++) {
        if (neighbors(node).size() == 1) {
          unlink(node, neighbors(node).iterator().next());
          pruned = true;
        }
      }
    }
    return this;
  }

  int size() {
    return qualities.size();
  }

  Set<Integer> neighbors(int node) {
    return qualities.get(node).keySet();
  }

  long etx(int a, int b) {
    return 1024L * 255 * 255 / ((long) qualities.get(a).get(b) * qualities.get(b).get(a));
  }

  /** A textbook Dijkstra that shares no code with the router's. Unreachable nodes are left out. */
  Map<Integer, Long> distances(int source, boolean hopCount) {
    Map<Integer, Long> distances = new HashMap<>();
    PriorityQueue<long[]> open = new PriorityQueue<>(Comparator.comparingLong(entry -> entry[0]));
    open.add(new long[] {0, source});
    while (!open.isEmpty()) {
      long[] nearest = open.remove();
      int node = (int) nearest[1];
      if (distances.putIfAbsent(node, nearest[0]) == null) {
        neighbors(node)
            .forEach(
                next ->
                    open.add(new long[] {nearest[0] + (hopCount ? 1024 : etx(node, next)), next}));
      }
    }
    distances.remove(source);
    return distances;
  }
}
