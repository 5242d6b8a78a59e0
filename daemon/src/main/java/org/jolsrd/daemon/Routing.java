package org.jolsrd.daemon;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.config.Policy;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.io.internal.StallFreeClock;
import org.jolsrd.daemon.kernel.Binding;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.kernel.Interfaces;
import org.jolsrd.daemon.kernel.KernelWatch;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.kernel.RouteWriter;
import org.jolsrd.daemon.kernel.internal.Devices;
import org.jolsrd.daemon.kernel.internal.PolicyState;
import org.jolsrd.daemon.kernel.internal.RouteExport;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.NodeEffects;
import org.jolsrd.daemon.node.NodeSnapshot;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.radio.Radios;
import org.jolsrd.daemon.restart.Succession;
import org.jolsrd.daemon.status.Events;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelException;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.rate.hook.Order;
import org.jspecify.annotations.Nullable;

/** The node, wired to sockets, radios and the kernel. Everything here runs on the routing loop. */
final class Routing implements RoutingAccess {

  private static final long REOPEN_NANOS = 2 * SECOND;

  /** What has waited in the sockets during a stall is read first, since it has aged too. */
  private static final long DRAIN_NANOS = 100 * MILLISECOND;

  private static final long START_PATIENCE_NANOS = 10 * SECOND;

  final Events events = new Events();

  private final Loop loop;
  private final Rtnetlink kernel;
  private final EventReporter reporter = new EventReporter(events);
  private final Node node;
  private final HostSetup host;
  private final Interfaces interfaces;
  private final Radios radios;
  private final RouteWriter routes;
  private final KernelWatch watch;
  private final Succession succession;
  private final Tunnelling tunnelling;
  private final Loop.Alarm deadline;
  private final Loop.Alarm resync;
  private final Loop.Alarm stall;
  private final Map<Integer, Consumer<Message>> listeners = new HashMap<>();
  private final Map<String, Supplier<Map<String, Long>>> pluginCounters = new TreeMap<>();
  private CheckedConfig checked;

  /** The file's, as far as the kernel can serve it. */
  private Config admitted;

  /** That, with its patterns matched. */
  private Config config;

  private @Nullable RouteExport export;
  private List<PolicyState.Uplink> uplinks = List.of();
  private Address mainAddress;
  private long toldStalledNanos;
  private Supplier<Map<Address, String>> names = Map::of;

  Routing(CheckedConfig checked, Loop loop, Worker disk) throws IOException {
    this.loop = loop;
    this.checked = checked;
    kernel = new Rtnetlink(checked.config().family());
    admitted = Tunnelling.admit(checked.config(), kernel);
    config = admitted;
    mainAddress = Address.unspecified(config.family());
    config = patiently(this::matched);
    node = new Node(config, new SplittableRandom(), new Wiring());
    node.setKeys(checked.keysOf(config), SecureRandom::new);
    host = new HostSetup(kernel);
    interfaces = new Interfaces(loop, kernel, host, node);
    radios = new Radios(loop, disk, node, kernel);
    succession = new Succession(config.family(), kernel, loop, disk, node, host);
    routes = new RouteWriter(kernel, succession.journal());
    watch = new KernelWatch(config.family(), loop, routes, this::resync);
    tunnelling = new Tunnelling(loop, kernel, host, node.gateways(), this::mainAddress);
    deadline = loop.alarm(this::onDeadline);
    resync = loop.alarm(this::resync);
    stall = loop.alarm(this::tellStall);
  }

  void start() throws IOException {
    watch.start(kernel);
    patiently(this::followPatterns);
    succession.resumeNode();
    List<IOException> failures = patiently(() -> interfaces.refresh(config));
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
    if (interfaces.bindings().isEmpty() && !config.get(Global.ALLOW_NO_INT)) {
      throw new IOException(
          "no interface is up with an " + config.family() + " address, and AllowNoInt is no");
    }
    host.apply(config);
    succession.takeOver(config, routes);
    watch.findLeftovers(config, interfaces.bindings().values());
    patiently(
        () -> {
          tunnelling.start(config);
          return true;
        });
    configureExport();
    if (export != null) {
      export.scanNow();
    }
    for (InterfaceConfig each : config.interfaces()) {
      if (interfaces.binding(each.name()) == null) {
        Log.info("{}: waiting for it to be up with an {} address", each.name(), config.family());
      }
    }
    radios.refresh(config, interfaces.bindings());
    new ReferenceReporter(events).watch(loop, node);
    loop.afterEachTask(this::awaitDeadline);
  }

  private interface Step<T> {
    T run() throws IOException;
  }

  /**
   * A start cannot go on without the interfaces, and has nothing yet that waiting would hold up.
   */
  private static <T> T patiently(Step<T> step) throws IOException {
    long endNanos = System.nanoTime() + START_PATIENCE_NANOS;
    while (true) {
      try {
        return step.run();
      } catch (KernelException e) {
        if (!KernelException.isInterruptedDump(e) || System.nanoTime() > endNanos) {
          throw e;
        }
      }
    }
  }

  private void awaitDeadline() {
    long dueNanos = Math.min(node.nextDeadlineNanos(), routes.nextDeadlineNanos());
    deadline.ringBy(dueNanos);
    StallFreeClock.DAEMON.expectBy(dueNanos);
    if (StallFreeClock.DAEMON.stalledNanos() - toldStalledNanos >= SECOND) {
      stall.ringWithin(DRAIN_NANOS);
    }
  }

  private void tellStall() {
    long stalledNanos = StallFreeClock.DAEMON.stalledNanos();
    node.onStall(Loop.nowNanos(), stalledNanos - toldStalledNanos);
    toldStalledNanos = stalledNanos;
  }

  /** If the host refuses a part of the new configuration, the old one is put back. */
  void reload(CheckedConfig next) throws IOException {
    CheckedConfig old = checked;
    try {
      apply(next);
    } catch (IOException | RuntimeException e) {
      try {
        apply(old);
      } catch (IOException again) {
        Log.warn("with the old configuration too: {}", Text.cause(again));
      }
      throw e;
    }
  }

  /** The node comes first, so that it has the configuration even if the host refuses its part. */
  private void apply(CheckedConfig next) throws IOException {
    boolean usedTunnels = config.usesTunnels();
    checked = next;
    admitted = Tunnelling.admit(next.config(), kernel);
    reconfigure(matched(), true);
    resync();
    configureExport();
    host.apply(config);
    tunnelling.reconfigure(config);
    if (usedTunnels || config.usesTunnels()) {
      reshapeDefaultRoutes();
    }
  }

  private void install(Route route) {
    int index =
        requireNonNull(interfaces.binding(route.interfaceName())).endpoint().interfaceIndex();
    routes.set(
        RouteShape.of(config, route, index, mainAddress, routes.wanted(route.destination())));
  }

  /** SmartGateway decides their table and metric. */
  private void reshapeDefaultRoutes() {
    for (Route route : node.snapshot(Loop.nowNanos()).router().routes()) {
      if (Gateway.isInternet(route.destination())) {
        routes.remove(route.destination());
        install(route);
      }
    }
  }

  private void configureExport() throws IOException {
    if (config.options().isSet(Policy.FROM_KERNEL)) {
      export =
          export == null
              ? new RouteExport(config, loop, node.announcements(), routes, interfaces)
              : export;
      export.configure(config);
    } else if (export != null) {
      export.close();
      export = null;
      node.announcements().offerKernelRoutes(Loop.nowNanos(), Set.of());
    }
  }

  private Config matched() throws IOException {
    return checked.hasPatterns() ? Devices.match(admitted, config, kernel) : admitted;
  }

  /** Tells whether an interface that a pattern matches has come or gone. */
  private boolean followPatterns() throws IOException {
    Config next = matched();
    boolean changed =
        next.interfaces().size() != config.interfaces().size()
            || !next.interfaces().stream()
                .map(InterfaceConfig::name)
                .allMatch(config::hasInterface);
    if (changed) {
      reconfigure(next, false);
    }
    return changed;
  }

  /** After a reload, and whenever a pattern's matches change. */
  private void reconfigure(Config next, boolean leaversCanSend) throws IOException {
    Config old = config;
    config = next;
    interfaces.retain(config, leaversCanSend);
    radios.retain(old, config);
    node.setKeys(checked.keysOf(config), SecureRandom::new);
    node.reconfigure(Loop.nowNanos(), config);
  }

  /** Unless the routes are to stay, says farewell and leaves the host as it was found. */
  void stop(boolean keepRoutes) {
    loop.afterEachTask(() -> {});
    StallFreeClock.DAEMON.expectBy(NEVER);
    deadline.cancel();
    resync.cancel();
    stall.cancel();
    watch.stop();
    if (export != null) {
      export.close();
    }
    try {
      succession.handOver(keepRoutes);
      if (keepRoutes) {
        node.announcePause(Loop.nowNanos());
      } else {
        node.shutDown(Loop.nowNanos());
      }
      radios.close();
      interfaces.closeSockets();
    } finally {
      tunnelling.stop(keepRoutes);
      if (!keepRoutes) {
        routes.clear(Loop.nowNanos());
        host.restore();
      }
    }
  }

  Status status() {
    NodeSnapshot snapshot = node.snapshot(Loop.nowNanos());
    Map<String, Long> counters = new LinkedHashMap<>();
    snapshot
        .router()
        .counters()
        .forEach((counter, count) -> counters.put(Text.lower(counter), count));
    snapshot
        .verdicts()
        .forEach((verdict, count) -> counters.put(Text.lower(verdict) + "_packets", count));
    counters.put("stalled_milliseconds", StallFreeClock.DAEMON.stalledNanos() / MILLISECOND);
    counters.put("refused_routes", routes.refusals());
    counters.put("netlink_overruns", watch.overruns());
    pluginCounters.values().forEach(source -> counters.putAll(source.get()));
    return new Status(
        config,
        snapshot,
        interfaces.bindings(),
        names.get(),
        Collections.unmodifiableMap(counters),
        reporter.complaints(),
        tunnelling.status());
  }

  private void onDeadline() throws IOException {
    node.onDeadline(Loop.nowNanos());
    if (routes.nextDeadlineNanos() <= Loop.nowNanos()) {
      watch.catchUp();
      routes.onDeadline(Loop.nowNanos());
    }
  }

  private void resync() throws IOException {
    try {
      followKernel();
    } catch (KernelException e) {
      if (!KernelException.isInterruptedDump(e)) {
        throw e;
      }
      Log.warnOnce("{}; trying on", Text.cause(e));
      resync.ringWithin(REOPEN_NANOS);
    }
  }

  private void followKernel() throws IOException {
    if (followPatterns()) {
      try {
        tunnelling.reconfigure(config);
        host.apply(config);
      } catch (IOException e) {
        Log.warnOnce("{}", Text.cause(e));
      }
    }
    for (IOException failure : interfaces.refresh(config)) {
      Log.warnOnce("{}; trying on", Text.cause(failure));
      resync.ringWithin(REOPEN_NANOS);
    }
    resync.ringBy(interfaces.nextRefreshNanos());
    tunnelling.mend();
    radios.refresh(config, interfaces.bindings());
  }

  @Override
  @SuppressWarnings("deprecation") // The parts are reached through it.
  public Node node() {
    return node;
  }

  @Override
  public Config config() {
    return config;
  }

  @Override
  public Address mainAddress() {
    return mainAddress;
  }

  @Override
  public Map<String, Binding> bindings() {
    return interfaces.bindings();
  }

  @Override
  public RouteWriter routes() {
    return routes;
  }

  @Override
  public void listen(int messageType, Consumer<Message> listener) {
    listeners.put(messageType, listener);
  }

  @Override
  public void setNames(Supplier<Map<Address, String>> source) {
    names = source;
  }

  @Override
  public void setCounters(String owner, Supplier<Map<String, Long>> source) {
    pluginCounters.put(owner, source);
  }

  @Override
  public void setUplinks(List<PolicyState.Uplink> latest) {
    uplinks = latest;
  }

  @Override
  public PolicyState policy() {
    return new PolicyState(export == null ? PolicyState.Export.NONE : export.state(), uplinks);
  }

  @Override
  public void saveMaps() {
    radios.saveMaps();
  }

  private final class Wiring implements NodeEffects {
    @Override
    public void send(MeshInterface via, ByteBuffer packet) {
      interfaces.send(via.name(), packet);
    }

    @Override
    public void order(String interfaceName, Order order) {
      radios.send(interfaceName, order);
      if (order instanceof Order.SetRate set) {
        reporter.onRate(interfaceName, set.mac(), node.radios());
      }
    }

    @Override
    public void onMainAddress(Address address) {
      Log.info("main address {}", address);
      mainAddress = address;
      host.onMainAddress(config, address);
    }

    @Override
    public void setRoute(Route route) {
      reporter.onRoute(null, route);
      succession.saveSoon();
      install(route);
    }

    @Override
    public void moveRoute(Route old, Route route) {
      reporter.onRoute(old, route);
      install(route);
    }

    @Override
    public void removeRoute(Prefix destination) {
      reporter.onRouteRemoved(destination);
      routes.remove(destination);
      succession.saveSoon();
    }

    @Override
    public void onMessage(Message message) {
      listeners.getOrDefault(message.type(), unused -> {}).accept(message);
    }

    @Override
    public void notice(Notice notice, MeshInterface via, Address neighbor) {
      reporter.onNotice(config, notice, via.name(), neighbor);
      if (notice == Notice.LINK_UP) {
        succession.saveSoon();
      }
    }
  }
}
