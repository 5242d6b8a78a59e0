package org.jolsrd.it.differential;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.olsr.net.Family;

/**
 * A mesh, and what happens to it.
 *
 * @param settings what every node's file says besides its own networks and interfaces
 * @param hostAddresses whether addresses are /32 or /128, so that no subnet has a connected route
 * @param losses the share of its packets that an arc loses, if it loses any
 */
record Plan(
    long seed,
    Family family,
    String settings,
    boolean hostAddresses,
    List<Node> nodes,
    List<Port> ports,
    Set<Arc> arcs,
    Map<Arc, Double> losses,
    List<Event> events) {

  /** Segments from this number on are cables between two nodes; those below are radio channels. */
  static final int FIRST_CABLE = 3;

  enum Timers {
    DEFAULT(2, ""),
    BRISK(1, "HelloInterval 1.0 HelloValidityTime 10.0 TcInterval 2.0 TcValidityTime 120.0"),
    /** Those of a real community's mesh. */
    SLOW(
        5,
        "HelloInterval 5.0 HelloValidityTime 100.0 TcInterval 3.0 TcValidityTime 500.0"
            + " MidInterval 30.0 MidValidityTime 500.0 HnaInterval 30.0 HnaValidityTime 500.0");

    final int helloSeconds;
    final String text;

    Timers(int helloSeconds, String text) {
      this.helloSeconds = helloSeconds;
      this.text = text;
    }
  }

  /** Network 0 is the default route; nodes are numbered from 1. */
  record Node(int number, boolean ours, Timers timers, Set<Integer> networks) {}

  /** A node's interface on a segment. */
  record Port(int node, int segment) {
    String device() {
      return (segment < FIRST_CABLE ? "mesh" : "eth") + segment;
    }

    @Override
    public String toString() {
      return "n" + node + "." + device();
    }
  }

  /** One port is heard by another. */
  record Arc(Port from, Port to) {
    Arc reverse() {
      return new Arc(to, from);
    }
  }

  Node node(int number) {
    return nodes.get(number - 1);
  }

  /** The first has the node's main address. */
  List<Port> portsOf(int node) {
    return ports.stream().filter(port -> port.node == node).toList();
  }

  double loss(Arc arc) {
    return losses.getOrDefault(arc, 0.0);
  }

  Plan withFirstEvents(int count) {
    return new Plan(
        seed,
        family,
        settings,
        hostAddresses,
        nodes,
        ports,
        arcs,
        losses,
        events.subList(0, count));
  }

  String address(Port port, boolean renumbered) {
    return (family == Family.IPV4 ? "10.0.%d.%d" : "fd00:%d::%d")
        .formatted(port.segment, port.node + (renumbered ? 100 : 0));
  }

  String prefixLength() {
    return family == Family.IPV4 ? hostAddresses ? "/32" : "/24" : hostAddresses ? "/128" : "/64";
  }

  String network(int number) {
    if (number == 0) {
      return family == Family.IPV4 ? "0.0.0.0/0" : "::/0";
    }
    return (family == Family.IPV4 ? "192.168.%d.0/24" : "fd10:%d::/48").formatted(number);
  }

  /** An address to look up in the routing tables. Nothing is ever sent to it. */
  String addressIn(int network) {
    if (network == 0) {
      return family == Family.IPV4 ? "203.0.113.1" : "2001:db8::1";
    }
    return (family == Family.IPV4 ? "192.168.%d.1" : "fd10:%d::1").formatted(network);
  }

  /** The same file serves either daemon. */
  String config(int node, Set<Integer> networks) {
    StringBuilder text = new StringBuilder(family == Family.IPV4 ? "" : "IpVersion 6\n");
    text.append(settings)
        .append(family == Family.IPV4 ? "\nHna4 { " : "\nHna6 { ")
        .append(networks.stream().sorted().map(this::network).collect(joining(" ")))
        .append(" }\n");
    for (Port port : portsOf(node)) {
      text.append(
          "Interface \"%s\" { %s %s %s }\n"
              .formatted(
                  port.device(),
                  port.segment < FIRST_CABLE ? "" : "Mode \"ether\"",
                  family == Family.IPV4 && hostAddresses ? "Ip4Broadcast 255.255.255.255" : "",
                  node(node).timers.text));
    }
    return text.toString();
  }

  @Override
  public String toString() {
    StringBuilder text =
        new StringBuilder("seed %d: %s %s %s%n".formatted(seed, family, prefixLength(), settings));
    for (Node node : nodes) {
      text.append(
          "  n%d %s, %s timers, announces %s%n"
              .formatted(
                  node.number,
                  node.ours ? "ours" : "stock",
                  node.timers,
                  node.networks.stream().sorted().map(this::network).toList()));
    }
    for (Arc arc : arcs) {
      if (!arcs.contains(arc.reverse())) {
        text.append("  %s -> %s, one way%n".formatted(arc.from, arc.to));
      } else if (arc.from.node < arc.to.node) {
        text.append("  %s -- %s%n".formatted(arc.from, arc.to));
      }
    }
    losses.forEach(
        (arc, loss) ->
            text.append("  %s -> %s loses %.0f%%%n".formatted(arc.from, arc.to, 100 * loss)));
    for (int i = 0; i < events.size(); i++) {
      text.append("  event %d: %s%n".formatted(i + 1, events.get(i)));
    }
    return text.toString();
  }
}
