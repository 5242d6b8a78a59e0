package org.jolsrd.lab.sim;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.node.Attachment;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.NodeEffects;
import org.jolsrd.daemon.node.NodeSnapshot;
import org.jolsrd.dlep.internal.Radio;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.RadioSettings;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.hook.Report;
import org.jspecify.annotations.Nullable;

/** A node with one interface on a timeline. It keeps its routes as a kernel would. */
public final class VirtualNode {
  public static final String INTERFACE = "mesh0";

  /** What carries a node's packets and radio orders. */
  public interface Medium {
    void broadcast(VirtualNode from, ByteBuffer packet);

    default void order(VirtualNode from, Order order) {}
  }

  private static final int FIRST_ADDRESS = 0x0A000001;

  private final int index;
  private final Timeline timeline;
  private final Medium medium;
  private final Map<Prefix, Route> routes = new HashMap<>();
  private @Nullable Node node;
  private long wakeNanos = NEVER;
  private long routeChanges;

  public VirtualNode(int index, Timeline timeline, Medium medium) {
    this.index = index;
    this.timeline = timeline;
    this.medium = medium;
  }

  public static Address address(int index) {
    return Address.ipv4(FIRST_ADDRESS + index);
  }

  public static int index(Address address) {
    return (int) (address.high() >>> 32) - FIRST_ADDRESS;
  }

  public static MacAddress mac(int index) {
    return new MacAddress(0x0200_0000_0000L + index);
  }

  public static int index(MacAddress mac) {
    return (int) mac.bits();
  }

  /** A configuration from global lines, and lines for the one interface. */
  public static Config config(String global, String perInterface) {
    try {
      return Config.parse(
          "simulated node",
          global + "\nInterface \"" + INTERFACE + "\" {\n" + perInterface + "\n}");
    } catch (ConfigException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public int index() {
    return index;
  }

  /** Starts a daemon, in place of any that is running. */
  public void start(Config config, UnaryOperator<RadioSettings> variant, RandomGenerator random) {
    start(config, variant, random, null);
  }

  void start(
      Config config,
      UnaryOperator<RadioSettings> variant,
      RandomGenerator random,
      @Nullable RouterMemory memory) {
    crash();
    node = new Node(config, variant, random, new Wiring());
    if (memory != null) {
      node.resume(memory);
    }
    drive(
        started ->
            started.attach(
                timeline.nowNanos(),
                new Attachment(INTERFACE, address(index), 1500, mac(index), true)));
  }

  /** Stops without a farewell. */
  void crash() {
    node = null;
    routes.clear();
  }

  public void receive(int from, ByteBuffer packet) {
    drive(running -> running.onPacket(timeline.nowNanos(), INTERFACE, address(from), packet));
  }

  /** A line from the node's hook. */
  public void report(Report report) {
    drive(running -> running.radios().onReport(timeline.nowNanos(), INTERFACE, report));
  }

  /** What the node's DLEP radios say now. */
  public void reportDlep(List<Radio> radios) {
    drive(running -> running.dlep().onRadios(timeline.nowNanos(), INTERFACE, radios));
  }

  /** Calls into the node if it is running. */
  void drive(Consumer<Node> call) {
    if (node == null) {
      return;
    }
    call.accept(node);
    long deadlineNanos = node.nextDeadlineNanos();
    if (deadlineNanos < wakeNanos) {
      wakeNanos = deadlineNanos;
      timeline.at(
          deadlineNanos,
          () -> {
            if (wakeNanos == deadlineNanos) {
              wakeNanos = NEVER;
              drive(running -> running.onDeadline(timeline.nowNanos()));
            }
          });
    }
  }

  /** The index of the next hop towards a node, or -1. */
  public int nextHop(int destination) {
    Route route = routes.get(Prefix.host(address(destination)));
    return route == null ? -1 : index(route.nextHop());
  }

  /** How often a route was added, moved to another next hop, or removed. */
  public long routeChanges() {
    return routeChanges;
  }

  public NodeSnapshot snapshot() {
    return requireNonNull(node).snapshot(timeline.nowNanos());
  }

  private final class Wiring implements NodeEffects {
    @Override
    public void send(MeshInterface via, ByteBuffer packet) {
      medium.broadcast(
          VirtualNode.this, ByteBuffer.allocate(packet.remaining()).put(packet).flip());
    }

    @Override
    public void order(String interfaceName, Order order) {
      medium.order(VirtualNode.this, order);
    }

    @Override
    public void setRoute(Route route) {
      Route old = routes.put(route.destination(), route);
      routeChanges += old == null || !old.nextHop().equals(route.nextHop()) ? 1 : 0;
    }

    @Override
    public void removeRoute(Prefix destination) {
      routes.remove(destination);
      routeChanges++;
    }
  }
}
