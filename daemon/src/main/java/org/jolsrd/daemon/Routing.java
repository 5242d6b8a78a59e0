package org.jolsrd.daemon;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Global;
import org.jolsrd.daemon.config.InterfaceConfig;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.kernel.HostSetup;
import org.jolsrd.daemon.kernel.Interfaces;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.kernel.RouteWriter;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.NodeEffects;
import org.jolsrd.daemon.radio.Radios;
import org.jolsrd.daemon.status.Status;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelEvents;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.hook.Order;

/** The node, wired to sockets, radios and the kernel. Everything here runs on the routing loop. */
final class Routing implements NodeEffects, KernelEvents.Listener {
  /** One command of an administrator causes several events. */
  private static final long SETTLE_NANOS = 20 * MILLISECOND;

  private static final long REOPEN_NANOS = 2 * SECOND;

  private final Config config;
  private final Loop loop;
  private final Rtnetlink kernel;
  private final Node node;
  private final HostSetup host;
  private final Interfaces interfaces;
  private final Radios radios;
  private final RouteWriter routes;
  private final Loop.Alarm deadline;
  private final Loop.Alarm resync;
  private Address mainAddress;
  private Runnable unsubscribe = () -> {};

  Routing(Config config, Loop loop, Worker disk) throws IOException {
    this.config = config;
    this.loop = loop;
    mainAddress = Address.mask(config.family(), 0);
    kernel = new Rtnetlink(config.family());
    node = new Node(config, new SplittableRandom(), this);
    host = new HostSetup(config, kernel);
    interfaces = new Interfaces(config, loop, kernel, host, node);
    radios = new Radios(loop, disk, node, kernel);
    routes = new RouteWriter(kernel);
    deadline = loop.alarm(this::onDeadline);
    resync = loop.alarm(this::resync);
  }

  void start() throws IOException {
    KernelEvents events = kernel.subscribe();
    unsubscribe = loop.watch(events.fd(), () -> events.read(this));
    List<IOException> failures = interfaces.refresh();
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
    if (interfaces.bindings().isEmpty() && !config.get(Global.ALLOW_NO_INT)) {
      throw new IOException(
          "no interface is up with an " + config.family() + " address, and AllowNoInt is no");
    }
    host.apply();
    for (InterfaceConfig each : config.interfaces()) {
      if (interfaces.binding(each.name()) == null) {
        Log.info("{}: waiting for it to be up with an {} address", each.name(), config.family());
      }
    }
    radios.refresh(config, interfaces.bindings());
    loop.afterEachTask(
        () -> deadline.ringBy(Math.min(node.nextDeadlineNanos(), routes.nextDeadlineNanos())));
  }

  /** Says farewell, and leaves the host as it was found. */
  void stop() {
    loop.afterEachTask(() -> {});
    deadline.cancel();
    resync.cancel();
    unsubscribe.run();
    try {
      node.shutDown(Loop.nowNanos());
      radios.close();
      interfaces.closeSockets();
    } finally {
      routes.clear(Loop.nowNanos());
      host.restore();
    }
  }

  Status status() {
    return new Status(config, node.snapshot(Loop.nowNanos()), interfaces.bindings());
  }

  private void onDeadline() {
    node.onDeadline(Loop.nowNanos());
    routes.onDeadline(Loop.nowNanos());
  }

  private void resync() throws IOException {
    for (IOException failure : interfaces.refresh()) {
      Log.warnOnce("{}; trying on", Text.cause(failure));
      resync.ringWithin(REOPEN_NANOS);
    }
    radios.refresh(config, interfaces.bindings());
    routes.audit();
  }

  @Override
  public void onInterfacesChanged() {
    resync.ringWithin(SETTLE_NANOS);
  }

  @Override
  public void onRouteDeleted(KernelRoute route) {
    routes.onDeleted(route);
  }

  @Override
  public void onOverrun() {
    Log.info("kernel events were lost; reading its tables again");
    resync.ringWithin(SETTLE_NANOS);
  }

  @Override
  public void send(MeshInterface via, ByteBuffer packet) {
    interfaces.send(via.name(), packet);
  }

  @Override
  public void order(String interfaceName, Order order) {
    radios.send(interfaceName, order);
  }

  @Override
  public void onMainAddress(Address address) {
    Log.info("main address {}", address);
    mainAddress = address;
    host.onMainAddress(address);
  }

  @Override
  public void setRoute(Route route) {
    Log.debug(
        "route {} via {} on {}, {} hops",
        route.destination(),
        route.nextHop(),
        route.interfaceName(),
        route.hops());
    int index =
        requireNonNull(interfaces.binding(route.interfaceName())).endpoint().interfaceIndex();
    routes.set(
        RouteShape.of(config, route, index, mainAddress, routes.wanted(route.destination())));
  }

  @Override
  public void removeRoute(Prefix destination) {
    Log.debug("route {} removed", destination);
    routes.remove(destination);
  }

  @Override
  public void notice(Notice notice, MeshInterface via, Address neighbor) {
    switch (notice) {
      case LINK_UP -> Log.info("{}: link to {} is up", via.name(), neighbor);
      case LINK_DOWN -> Log.info("{}: link to {} is down", via.name(), neighbor);
      case MALFORMED ->
          Log.warnOnce(
              "{}: {} sends malformed packets; they are counted and dropped", via.name(), neighbor);
      case OTHER_LEVEL ->
          Log.warnOnce(
              "{}: {} uses another LinkQualityLevel, so no link can form", via.name(), neighbor);
      case OTHER_LAYOUT ->
          Log.warnOnce(
              "{}: {} uses the {} layout of link quality, so the link is unusable;"
                  + " LinkQualityAlgorithm \"{}\" would match it",
              via.name(),
              neighbor,
              config.metric() == Metric.ETX_FFETH ? "etx_ff" : "etx_ffeth",
              config.metric() == Metric.ETX_FFETH ? "snr_map" : "snr_map_ffeth");
    }
  }
}
