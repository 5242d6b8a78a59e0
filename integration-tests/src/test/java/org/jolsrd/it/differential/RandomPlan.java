package org.jolsrd.it.differential;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jolsrd.it.differential.Plan.Arc;
import org.jolsrd.it.differential.Plan.Node;
import org.jolsrd.it.differential.Plan.Port;
import org.jolsrd.it.differential.Plan.Timers;
import org.jolsrd.olsr.net.Family;

/**
 * Draws a connected mesh of three to six nodes, and three events, from a seed. The seed's number
 * decides the kind of mesh, so that any twelve in a row have every kind.
 */
final class RandomPlan {
  private static final int ALL_OURS_EVERY = 4;
  private static final int LOSSY_EVERY = 3;
  private static final int MAX_LOSS_PERCENT = 30;

  private final SplittableRandom random;
  private final int size;

  /** Only without a stock node, and with jolsrd's own algorithm, does the mesh go quiet. */
  private final boolean allOurs;

  private final Set<Port> ports = new LinkedHashSet<>();
  private final Set<Arc> arcs = new LinkedHashSet<>();
  private final List<Node> nodes = new ArrayList<>();
  private int nextCable = Plan.FIRST_CABLE;

  private RandomPlan(long seed) {
    random = new SplittableRandom(seed);
    size = random.nextInt(3, 7);
    allOurs = seed % ALL_OURS_EVERY == 0;
  }

  static Plan of(long seed) {
    return new RandomPlan(seed).draw(seed);
  }

  private Plan draw(long seed) {
    drawLinks();
    drawNodes();
    Family family = chance(0.3) ? Family.IPV6 : Family.IPV4;
    String settings =
        allOurs || chance(0.7)
            ? ""
            : pick(
                List.of(
                    "LinkQualityAlgorithm \"etx_ff\"",
                    "LinkQualityAlgorithm \"etx_ffeth\"",
                    "LinkQualityFishEye 0",
                    "LinkQualityLevel 0"));
    boolean hostAddresses = chance(0.5);
    List<Event> events = List.of(event(), event(), event());
    return new Plan(
        seed,
        family,
        settings,
        hostAddresses,
        nodes,
        List.copyOf(ports),
        arcs,
        seed % LOSSY_EVERY == 0 ? drawLosses() : Map.of(),
        events);
  }

  private Map<Arc, Double> drawLosses() {
    Map<Arc, Double> losses = new LinkedHashMap<>();
    arcs.forEach(arc -> losses.put(arc, random.nextInt(1, MAX_LOSS_PERCENT + 1) / 100.0));
    return losses;
  }

  private void drawLinks() {
    for (int node = 2; node <= size; node++) {
      link(node, chance(0.6) ? node - 1 : random.nextInt(1, node), segment(), true);
    }
    // These close rings, or run beside a link that is there.
    for (int extra = random.nextInt(3); extra > 0; extra--) {
      int node = anyNode();
      link(node, otherThan(node), segment(), true);
    }
    for (int oneWay = random.nextInt(3); oneWay > 0; oneWay--) {
      int node = anyNode();
      link(node, otherThan(node), chance(0.8) ? 1 : 2, false);
    }
  }

  private int segment() {
    return chance(0.6) ? 1 : chance(0.4) ? 2 : nextCable++;
  }

  private void link(int from, int to, int segment, boolean bothWays) {
    Arc arc = new Arc(new Port(from, segment), new Port(to, segment));
    ports.add(arc.from());
    ports.add(arc.to());
    arcs.add(arc);
    if (bothWays) {
      arcs.add(arc.reverse());
    }
  }

  private void drawNodes() {
    int surelyOurs = anyNode();
    int surelyStock = otherThan(surelyOurs);
    // A node whose file names the intervals repeats its messages even in a quiet mesh.
    Timers common = !allOurs && chance(0.5) ? Timers.SLOW : Timers.DEFAULT;
    boolean mixed = chance(0.4);
    List<Integer> gateways =
        IntStream.range(0, random.nextInt(3)).mapToObj(i -> anyNode()).toList();
    for (int node = 1; node <= size; node++) {
      Set<Integer> networks = new HashSet<>();
      if (gateways.contains(node)) {
        networks.add(0);
      }
      if (chance(0.4)) {
        networks.add(node);
      }
      nodes.add(
          new Node(
              node,
              allOurs || node == surelyOurs || (node != surelyStock && chance(0.35)),
              mixed ? pick(List.of(Timers.values())) : common,
              Set.copyOf(networks)));
    }
  }

  private Event event() {
    // Most happen at one of ours, since that is where the two runs differ.
    int node = chance(0.7) ? pick(nodes.stream().filter(Node::ours).toList()).number() : anyNode();
    List<Port> own = ports.stream().filter(port -> port.node() == node).toList();
    Arc link =
        pick(
            arcs.stream()
                .filter(arc -> arc.from().node() == node || arc.to().node() == node)
                .filter(arc -> arcs.contains(arc.reverse()))
                .toList());
    int seconds = random.nextInt(3, 26);
    return switch (random.nextInt(14)) {
      case 0, 1, 2 -> new Event.Fade(link.from(), link.to(), true, seconds);
      case 3 -> new Event.Fade(link.from(), link.to(), false, seconds);
      case 4, 5 -> new Event.Stall(node, seconds);
      case 6 -> new Event.Stop(node, "KILL", chance(0.5) ? 0 : seconds);
      case 7 -> new Event.Stop(node, "TERM", chance(0.5) ? 0 : seconds);
      case 8 -> new Event.Restart(node);
      case 9, 10 ->
          new Event.ToggleNetwork(node, chance(0.5) ? 0 : node, chance(0.5) ? "reload" : "restart");
      case 11 -> new Event.InterfaceDown(pick(own), seconds);
      case 12 -> new Event.ChangeMtu(pick(own), pick(List.of(1280, 1400, 1492)));
      // The first address is the node's identity, and stays.
      default ->
          own.size() > 1
              ? new Event.Renumber(pick(own.subList(1, own.size())))
              : new Event.InterfaceDown(own.get(0), seconds);
    };
  }

  private int anyNode() {
    return random.nextInt(1, size + 1);
  }

  private int otherThan(int node) {
    return (node + random.nextInt(size - 1)) % size + 1;
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
