package org.jolsrd.daemon.kernel;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelEvents;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * Tells the route writer what others do to the kernel's table. Only lost events make it read that
 * table, on a thread of its own, since a host that speaks BGP has a million routes.
 */
public final class KernelWatch implements KernelEvents.Listener {
  /** One command of an administrator causes several events. */
  private static final long SETTLE_NANOS = 20 * MILLISECOND;

  private static final long SCAN_PAUSE_NANOS = 5 * SECOND;

  private final Family family;
  private final Loop loop;
  private final RouteWriter routes;
  private final Loop.Task onInterfacesChanged;
  private final Loop.Alarm settled;
  private final Loop.Alarm scan;
  private final Worker scanner = new Worker("route scan");
  private final Set<Integer> interfacesAtRisk = new HashSet<>();
  private @Nullable KernelEvents events;
  private Runnable unsubscribe = () -> {};
  private long overruns;
  private long overrunsScanned;

  /** {@link org.jolsrd.olsr.Nanos#NEVER} while a scan runs. */
  private long nextScanNanos;

  public KernelWatch(Family family, Loop loop, RouteWriter routes, Loop.Task onInterfacesChanged) {
    this.family = family;
    this.loop = loop;
    this.routes = routes;
    this.onInterfacesChanged = onInterfacesChanged;
    settled = loop.alarm(this::onSettled);
    scan = loop.alarm(this::startScan);
  }

  public void start(Rtnetlink kernel) throws IOException {
    events = kernel.subscribe();
    unsubscribe = loop.watch(events.fd(), this::catchUp);
  }

  /** Call once the routes of an earlier jolsrd have been adopted. */
  public void findLeftovers(Config config, Collection<Binding> bindings) throws IOException {
    routes.findLeftovers(
        RouteShape.protocol(config),
        bindings.stream()
            .map(each -> each.endpoint().interfaceIndex())
            .collect(Collectors.toSet()));
  }

  /** Call before writing routes, or one that was ours a moment ago may be overwritten. */
  public void catchUp() throws IOException {
    if (events != null) {
      events.read(this);
    }
  }

  public void stop() {
    try {
      catchUp();
    } catch (IOException e) {
      Log.warn("kernel: {}", Text.cause(e));
    }
    events = null;
    unsubscribe.run();
    settled.cancel();
    scan.cancel();
  }

  /** How often events were lost. */
  public long overruns() {
    return overruns;
  }

  @Override
  public void onInterfacesChanged() {
    settled.ringWithin(SETTLE_NANOS);
  }

  @Override
  public void onRoutesAtRisk(int interfaceIndex) {
    interfacesAtRisk.add(interfaceIndex);
  }

  @Override
  public void onRouteDeleted(KernelRoute route) {
    routes.onDeleted(route);
  }

  @Override
  public void onRouteAdded(KernelRoute route, boolean alone) {
    routes.onAdded(route, alone);
  }

  @Override
  public void onOverrun() {
    overruns++;
    Log.debug("kernel events were lost; reading its tables again");
    onInterfacesChanged();
    scan.ringBy(nextScanNanos);
  }

  private void onSettled() throws IOException {
    onInterfacesChanged.run();
    if (!interfacesAtRisk.isEmpty()) {
      // A source address may belong to any interface.
      routes.audit(
          route -> interfacesAtRisk.contains(route.interfaceIndex()) || route.source() != null);
      interfacesAtRisk.clear();
    }
  }

  private void startScan() {
    nextScanNanos = NEVER;
    overrunsScanned = overruns;
    Map<Prefix, KernelRoute> ours = routes.installed();
    scanner.execute(
        () -> {
          List<KernelRoute> found = readSlots(ours);
          loop.execute(() -> onScanned(ours, found));
        });
  }

  private List<KernelRoute> readSlots(Map<Prefix, KernelRoute> ours) {
    try (Rtnetlink kernel = new Rtnetlink(family)) {
      return kernel.routesOfAnyType(
          route -> {
            KernelRoute own = ours.get(route.destination());
            return own != null && own.sharesSlotWith(route);
          });
    } catch (IOException e) {
      Log.warn("kernel: {}", Text.cause(e));
      return List.of();
    }
  }

  private void onScanned(Map<Prefix, KernelRoute> ours, List<KernelRoute> found) {
    if (events == null) {
      return;
    }
    for (KernelRoute route : found) {
      KernelRoute own = requireNonNull(ours.get(route.destination()));
      // Where ours has changed meanwhile, the scan may have seen any of its forms.
      if (!route.equals(own) && routes.isOurs(own)) {
        routes.onAdded(route, false);
      }
    }
    Set<KernelRoute> present = Set.copyOf(found);
    routes.audit(route -> !present.contains(route));
    nextScanNanos = Loop.nowNanos() + SCAN_PAUSE_NANOS;
    if (overruns > overrunsScanned) {
      scan.ringBy(nextScanNanos);
    }
  }
}
