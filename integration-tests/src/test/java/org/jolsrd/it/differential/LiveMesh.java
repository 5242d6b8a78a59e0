package org.jolsrd.it.differential;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jolsrd.it.differential.Plan.Arc;
import org.jolsrd.it.differential.Plan.Node;
import org.jolsrd.it.differential.Plan.Port;
import org.jolsrd.lab.netns.Host;
import org.jolsrd.lab.netns.Program;
import org.jolsrd.lab.netns.Segment;
import org.jolsrd.lab.netns.StockOlsrd;
import org.jolsrd.lab.netns.Testbed;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** A plan's mesh in namespaces, and the truth about its links, addresses and networks right now. */
final class LiveMesh {
  /** Forwarding is the host's own setting here, so that a daemon that ends leaves it on. */
  private static final String SYSCTLS =
      "cd /proc/sys/net; echo 1 >ipv4/ip_forward; echo 1 >ipv6/conf/all/forwarding;"
          + " echo 1 >ipv6/conf/all/keep_addr_on_down";

  final Plan plan;

  private final StockOlsrd stock;
  private final boolean allStock;
  private final Map<Integer, Host> hosts = new TreeMap<>();
  private final Map<Integer, Segment> segments = new TreeMap<>();
  private final Map<Integer, Program> daemons = new TreeMap<>();
  private final Map<Integer, Set<Integer>> networks = new TreeMap<>();
  private final Map<Port, Address> addresses = new HashMap<>();
  private final Set<Port> down = new HashSet<>();
  private final Set<Arc> heard;

  LiveMesh(Plan plan, Testbed testbed, StockOlsrd stock, boolean allStock) throws IOException {
    this.plan = plan;
    this.stock = stock;
    this.allStock = allStock;
    heard = new HashSet<>(plan.arcs());
    for (Node node : plan.nodes()) {
      hosts.put(node.number(), testbed.host("n" + node.number()));
      host(node.number()).shell(SYSCTLS);
      networks.put(node.number(), new HashSet<>(node.networks()));
    }
    for (Port port : plan.ports()) {
      if (!segments.containsKey(port.segment())) {
        segments.put(port.segment(), testbed.segment());
      }
      addresses.put(port, Address.parse(plan.address(port, false)));
      segments
          .get(port.segment())
          .attach(host(port.node()), port.device(), address(port) + plan.prefixLength());
    }
    for (Map.Entry<Integer, Segment> segment : segments.entrySet()) {
      Set<List<Host>> directions =
          heard.stream()
              .filter(arc -> arc.from().segment() == segment.getKey())
              .map(arc -> List.of(host(arc.from().node()), host(arc.to().node())))
              .collect(toSet());
      segment.getValue().cutAllBut((from, to) -> directions.contains(List.of(from, to)));
    }
    for (Arc arc : plan.losses().keySet()) {
      setHeard(arc, true);
    }
  }

  /** Ours start first, since how long a JVM takes on a busy machine is not the question here. */
  void startAll() throws IOException {
    for (int node : hosts.keySet()) {
      if (runsOurs(node)) {
        start(node);
      }
    }
    for (Program daemon : daemons.values()) {
      daemon.awaitOutput("is running");
    }
    for (int node : hosts.keySet()) {
      if (!runsOurs(node)) {
        start(node);
      }
    }
  }

  void start(int node) throws IOException {
    daemons.put(
        node,
        runsOurs(node)
            ? host(node).startJolsrd(config(node))
            : stock.start(host(node), config(node)));
  }

  /** A reload or a restart. For either, olsrd has to be stopped and started. */
  void order(int node, String command) throws IOException {
    if (runsOurs(node)) {
      host(node).configure(config(node));
      // Nobody watches the routes meanwhile, and olsrctl would take a second to start.
      String socket = plan.family() == Family.IPV4 ? "jolsrd-ipv4" : "jolsrd-ipv6";
      String answer =
          host(node).shell("echo " + command + " | socat -t20 - ABSTRACT-CONNECT:" + socket);
      if (answer.contains("\"error\"")) {
        throw new IOException("n" + node + " refused to " + command + ": " + answer);
      }
    } else {
      daemon(node).terminate();
      start(node);
    }
  }

  private boolean runsOurs(int node) {
    return !allStock && plan.node(node).ours();
  }

  private String config(int node) {
    return plan.config(node, networks.get(node));
  }

  Host host(int node) {
    return hosts.get(node);
  }

  Program daemon(int node) {
    return daemons.get(node);
  }

  /** The nodes of ours whose daemon has ended. */
  List<Integer> dead() {
    return hosts.keySet().stream()
        .filter(node -> runsOurs(node) && !daemon(node).isAlive())
        .toList();
  }

  void setHeard(Arc arc, boolean isHeard) throws IOException {
    segments
        .get(arc.from().segment())
        .setOneWayLoss(
            host(arc.from().node()), host(arc.to().node()), isHeard ? plan.loss(arc) : 1);
    set(heard, arc, isHeard);
  }

  void setUp(Port port, boolean up) throws IOException {
    host(port.node()).run("ip", "link", "set", port.device(), up ? "up" : "down");
    set(down, port, !up);
  }

  void toggleNetwork(int node, int network) {
    set(networks.get(node), network, !announces(node, network));
  }

  void renumber(Port port) throws IOException {
    Address old = address(port);
    boolean isFirstChange = old.equals(Address.parse(plan.address(port, false)));
    addresses.put(port, Address.parse(plan.address(port, isFirstChange)));
    String rest = plan.prefixLength() + " dev " + port.device();
    host(port.node())
        .shell(
            "ip address del %s && ip address add %s %s"
                .formatted(
                    old + rest,
                    address(port) + rest,
                    plan.family() == Family.IPV4 ? "brd +" : "nodad"));
  }

  private static <T> void set(Set<T> set, T member, boolean isIn) {
    if (isIn) {
      set.add(member);
    } else {
      set.remove(member);
    }
  }

  Address address(Port port) {
    return addresses.get(port);
  }

  boolean isUp(Port port) {
    return !down.contains(port);
  }

  boolean announces(int node, int network) {
    return networks.get(node).contains(network);
  }

  /** Unicast needs both directions, for ARP and for a radio's ACKs. */
  boolean carries(Arc arc) {
    return heard.contains(arc)
        && heard.contains(arc.reverse())
        && isUp(arc.from())
        && isUp(arc.to());
  }
}
