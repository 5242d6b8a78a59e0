package org.jolsrd.lab.sim.world;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.node.Attachment;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.NodeEffects;
import org.jolsrd.lab.sim.Timeline;
import org.jolsrd.lab.sim.world.Scenario.Daemon;
import org.jolsrd.olsr.GatewayFilter;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.RouterSnapshot;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.sensing.Keys;
import org.jspecify.annotations.Nullable;

/** A machine: its addresses, its checkpoint, and the daemon with its clock and its routes. */
final class Host {
  /** What the world sees of a host. */
  interface Surroundings {
    void send(Host from, MeshInterface via, ByteBuffer packet);

    void onRouteLost(Host at, Prefix destination);

    void onLinkLost();
  }

  static final long RESTART_MILLIS = 1000;

  private static final List<String> INTERFACES =
      List.of("mesh0", "mesh1", "mesh2", "spare0", "spare1");
  private static final int SOCKET_PACKETS = 100;

  private record Checkpoint(RouterMemory memory, long nanos) {}

  final int index;
  final Daemon daemon;
  final Map<String, Address> addresses = new TreeMap<>();
  final Set<Prefix> networks = new TreeSet<>();
  final Map<Prefix, Route> routes = new HashMap<>();

  boolean wasPaused;

  private final Scenario scenario;
  private final Timeline timeline;
  private final Surroundings world;
  private final SplittableRandom random;
  private final List<Consumer<Node>> socket = new ArrayList<>();
  private @Nullable Node node;
  private @Nullable Checkpoint checkpoint;
  private boolean diskIsFull;
  private boolean paused;
  private int socketRoom;

  /** The world's time at which the daemon's clock would have read 0. */
  private long epochNanos;

  private long wakeNanos = NEVER;

  Host(int index, Scenario scenario, Timeline timeline, Surroundings world) {
    this.index = index;
    this.scenario = scenario;
    this.timeline = timeline;
    this.world = world;
    daemon = scenario.daemons().get(index);
    random = new SplittableRandom(scenario.seed() * 64 + index);
  }

  Address mainAddress() {
    return addresses.get("mesh0");
  }

  boolean isRunning() {
    return node != null && !paused;
  }

  RouterSnapshot snapshot() {
    return node.snapshot(clockNanos()).router();
  }

  private long clockNanos() {
    return timeline.nowNanos() - epochNanos;
  }

  void start() {
    if (node != null) {
      return;
    }
    epochNanos = timeline.nowNanos();
    node = new Node(config(), random.split(), new Wiring());
    if (scenario.keyed()) {
      Keys keys = new Keys(List.of("a secret of thirty-two bytes....".getBytes(UTF_8)));
      node.setKeys(
          INTERFACES.stream().collect(Collectors.toMap(name -> name, name -> keys)), random::split);
    }
    if (daemon == Daemon.FILTERING) {
      Address nobody = Address.unspecified(scenario.family());
      node.gateways().filter(0, new GatewayFilter(Set.of(nobody), false));
    }
    if (checkpoint != null) {
      node.resume(RestartState.aged(checkpoint.memory, timeline.nowNanos() - checkpoint.nanos, 0));
    }
    addresses.keySet().forEach(this::attach);
  }

  void kill() {
    if (isRunning()) {
      save(node.memory());
    }
    end();
  }

  void cutPower() {
    end();
    checkpoint = null;
    diskIsFull = false;
  }

  void stop() {
    if (isRunning()) {
      save(node.memory().withoutLinks().with(RestartState.NONE));
      node.shutDown(clockNanos());
    }
    end();
  }

  void restart() {
    if (isRunning()) {
      node.announcePause(clockNanos());
      kill();
      timeline.after(RESTART_MILLIS * MILLISECOND, this::start);
    }
  }

  void fillDisk() {
    if (isRunning()) {
      save(node.memory());
    }
    diskIsFull = true;
  }

  private void save(RouterMemory memory) {
    if (!diskIsFull) {
      checkpoint =
          new Checkpoint(memory.with(memory.state().shiftedBy(-clockNanos())), timeline.nowNanos());
    }
  }

  private void end() {
    node = null;
    paused = false;
    wakeNanos = NEVER;
    routes.clear();
    socket.clear();
  }

  /** The daemon's clock stands still. If only the process is frozen, its socket fills. */
  void pause(long nanos, boolean onlyProcess) {
    if (!isRunning()) {
      return;
    }
    save(node.memory());
    Node sleeper = node;
    paused = true;
    wasPaused = true;
    wakeNanos = NEVER;
    socketRoom = onlyProcess ? SOCKET_PACKETS : 0;
    timeline.after(
        nanos,
        () -> {
          if (node == sleeper) {
            paused = false;
            epochNanos += nanos;
            socket.forEach(this::drive);
            socket.clear();
            drive(running -> running.onStall(clockNanos(), onlyProcess ? nanos : 0));
          }
        });
  }

  void reload() {
    Config config = config();
    drive(running -> running.reconfigure(clockNanos(), config));
  }

  void setAddress(String interfaceName, @Nullable Address address) {
    if (addresses.remove(interfaceName) != null) {
      drive(running -> running.detach(clockNanos(), interfaceName, true));
    }
    if (address != null) {
      addresses.put(interfaceName, address);
      attach(interfaceName);
    }
  }

  private void attach(String name) {
    Attachment attachment = new Attachment(name, addresses.get(name), 1500, null, true);
    drive(running -> running.attach(clockNanos(), attachment));
  }

  void receive(String interfaceName, Address source, ByteBuffer packet) {
    if (!paused || socketRoom-- > 0) {
      drive(running -> running.onPacket(clockNanos(), interfaceName, source, packet));
    }
  }

  private void drive(Consumer<Node> call) {
    if (paused) {
      socket.add(call);
    } else if (node != null) {
      call.accept(node);
      long deadlineNanos = node.nextDeadlineNanos();
      long dueNanos = deadlineNanos == NEVER ? NEVER : deadlineNanos + epochNanos;
      if (dueNanos < wakeNanos) {
        wakeNanos = dueNanos;
        timeline.at(dueNanos, () -> wake(dueNanos));
      }
    }
  }

  private void wake(long dueNanos) {
    if (wakeNanos == dueNanos) {
      wakeNanos = NEVER;
      drive(running -> running.onDeadline(clockNanos()));
    }
  }

  private Config config() {
    boolean ipv4 = scenario.family() == Family.IPV4;
    String text =
        """
        IpVersion %d
        %s
        Hna%1$d { %s }
        Interface %s {
          TcValidityTime %d MidValidityTime %5$d HnaValidityTime %5$d
          %s
        }
        """
            .formatted(
                ipv4 ? 4 : 6,
                daemon == Daemon.LIKE_OLSRD ? "LinkQualityAlgorithm \"etx_ff\"" : "",
                networks.stream().map(Prefix::toString).collect(Collectors.joining(" ")),
                INTERFACES.stream().collect(Collectors.joining("\" \"", "\"", "\"")),
                scenario.validitySeconds(),
                scenario.slowTimers()
                    ? "HelloInterval 5 HelloValidityTime 40 TcInterval 3 MidInterval 15"
                        + " HnaInterval 15"
                    : "");
    try {
      return Config.parse("node " + index, text);
    } catch (ConfigException e) {
      throw new IllegalArgumentException(e);
    }
  }

  private final class Wiring implements NodeEffects {
    @Override
    public void send(MeshInterface via, ByteBuffer packet) {
      world.send(Host.this, via, packet);
    }

    @Override
    public void order(String interfaceName, Order order) {}

    @Override
    public void setRoute(Route route) {
      routes.put(route.destination(), route);
    }

    @Override
    public void removeRoute(Prefix destination) {
      routes.remove(destination);
      world.onRouteLost(Host.this, destination);
    }

    @Override
    public void notice(Notice notice, MeshInterface via, Address neighbor) {
      if (notice == Notice.LINK_DOWN || notice == Notice.LINK_UNUSABLE) {
        world.onLinkLost();
      }
    }
  }
}
