package org.jolsrd.it.differential;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jolsrd.it.differential.KernelTable.Entry;
import org.jolsrd.it.differential.Plan.Arc;
import org.jolsrd.it.differential.Plan.Node;
import org.jolsrd.it.differential.Plan.Port;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/** Follows the kernels' routes, hop by hop, from every node to every address and network. */
final class Observer {
  /** The target is an interface or a network. */
  record Pair(int source, String target) {
    @Override
    public String toString() {
      return "n" + source + " to " + target;
    }
  }

  /** The hops that a packet takes, and why it does not arrive, if it does not. */
  record Way(List<Arc> hops, @Nullable String fault) {}

  private final LiveMesh mesh;
  private final Plan plan;
  private final Consumer<String> trace;
  private final Map<Integer, KernelTable> tables = new TreeMap<>();
  private Map<Pair, Way> ways = Map.of();
  private boolean stale = true;

  Observer(LiveMesh mesh, Consumer<String> trace) {
    this.mesh = mesh;
    this.trace = trace;
    plan = mesh.plan;
    for (Node node : plan.nodes()) {
      tables.put(node.number(), new KernelTable(mesh.host(node.number()), plan.family()));
    }
  }

  void onMeshChanged() {
    stale = true;
  }

  /** The way of each pair that working links connect right now. */
  Map<Pair, Way> look() throws IOException {
    for (Map.Entry<Integer, KernelTable> table : tables.entrySet()) {
      List<Entry> before = table.getValue().entries();
      table.getValue().refresh();
      List<Entry> after = table.getValue().entries();
      if (!after.equals(before)) {
        stale = true;
        traceMissing(before, after, "n" + table.getKey() + " - ");
        traceMissing(after, before, "n" + table.getKey() + " + ");
      }
    }
    if (stale) {
      stale = false;
      ways = new LinkedHashMap<>();
      tables.keySet().forEach(this::followFrom);
    }
    return ways;
  }

  private void traceMissing(List<Entry> entries, List<Entry> from, String prefix) {
    entries.stream()
        .filter(each -> !from.contains(each))
        .forEach(each -> trace.accept(prefix + each));
  }

  private void followFrom(int source) {
    Set<Integer> connected = connectedTo(source);
    for (Port port : plan.ports()) {
      if (port.node() != source && mesh.isUp(port) && connected.contains(port.node())) {
        ways.put(
            new Pair(source, port.toString()),
            follow(source, mesh.address(port), node -> node == port.node()));
      }
    }
    for (int number = 0; number <= tables.size(); number++) {
      int network = number;
      IntPredicate owns = node -> mesh.announces(node, network);
      if (!owns.test(source) && connected.stream().anyMatch(owns::test)) {
        ways.put(
            new Pair(source, plan.network(network)),
            follow(source, Address.parse(plan.addressIn(network)), owns));
      }
    }
  }

  private Set<Integer> connectedTo(int source) {
    Set<Integer> found = new HashSet<>(Set.of(source));
    for (int round = 1; round < tables.size(); round++) {
      for (Arc arc : plan.arcs()) {
        if (found.contains(arc.from().node()) && mesh.carries(arc)) {
          found.add(arc.to().node());
        }
      }
    }
    return found;
  }

  private Way follow(int source, Address destination, IntPredicate owns) {
    List<Arc> hops = new ArrayList<>();
    for (int node = source; !owns.test(node); node = hops.get(hops.size() - 1).to().node()) {
      if (hops.size() == tables.size()) {
        return new Way(hops, "a loop through n" + node);
      }
      Entry route = tables.get(node).lookUp(destination).orElse(null);
      if (route == null) {
        return new Way(hops, "no route at n" + node);
      }
      Arc hop = hop(node, route.device(), route.gateway() == null ? destination : route.gateway());
      if (hop == null) {
        return new Way(hops, "a dead end at n" + node + ", " + route);
      }
      hops.add(hop);
    }
    return new Way(hops, null);
  }

  private @Nullable Arc hop(int node, String device, Address nextHop) {
    return plan.arcs().stream()
        .filter(arc -> arc.from().node() == node && arc.from().device().equals(device))
        .filter(arc -> mesh.address(arc.to()).equals(nextHop) && mesh.carries(arc))
        .findAny()
        .orElse(null);
  }
}
