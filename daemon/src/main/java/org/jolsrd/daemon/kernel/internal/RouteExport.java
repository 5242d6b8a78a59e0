package org.jolsrd.daemon.kernel.internal;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.Sets;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.Policy;
import org.jolsrd.daemon.config.internal.AnnounceRule;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.Worker;
import org.jolsrd.daemon.kernel.Interfaces;
import org.jolsrd.daemon.kernel.RouteWriter;
import org.jolsrd.daemon.node.internal.NodeAnnouncements;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.HostChanges;
import org.jolsrd.netlink.HostRoute;
import org.jolsrd.olsr.net.Prefix;

/**
 * Announces the kernel routes that HnaFromKernel chooses. An event only says that the tables must
 * be read again, which happens on a thread of its own. The rest is for the routing loop.
 */
public final class RouteExport implements Closeable {
  /** A routing daemon writes its routes in bursts. */
  private static final long SETTLE_NANOS = 100 * MILLISECOND;

  /** Each change is flooded, so a flapping route is announced no more often than this. */
  private static final long MIN_PAUSE_NANOS = SECOND;

  private static final int PAUSE_PER_SCAN_TIME = 4;

  /** For those that wait for room, and after a failure. */
  private static final long RETRY_NANOS = 30 * SECOND;

  private final Loop loop;
  private final NodeAnnouncements node;
  private final RouteWriter ours;
  private final Interfaces interfaces;
  private final HostChanges changes;
  private final Runnable unsubscribe;
  private final Loop.Alarm alarm;
  private final Worker scanner = new Worker("kernel routes");
  private final AnnouncedRoutes announced = new AnnouncedRoutes();
  private Config config;
  private Set<Prefix> lastFound = Set.of();
  private PolicyState.Export state = PolicyState.Export.NONE;
  private boolean changedDuringScan;
  private boolean closed;

  /** {@link org.jolsrd.olsr.Nanos#NEVER} while a scan runs. */
  private long nextScanNanos;

  public RouteExport(
      Config config, Loop loop, NodeAnnouncements node, RouteWriter ours, Interfaces interfaces)
      throws IOException {
    this.config = config;
    this.loop = loop;
    this.node = node;
    this.ours = ours;
    this.interfaces = interfaces;
    alarm = loop.alarm(this::startScan);
    changes = new HostChanges(config.family());
    unsubscribe = loop.watch(changes.fd(), this::onChanges);
  }

  /** For the start, so that a restarted node withdraws nothing that it is about to find again. */
  public void scanNow() throws IOException {
    RouteScan scan = newScan();
    scan.run(config.family());
    apply(scan);
  }

  public void configure(Config next) {
    config = next;
    scanSoon();
  }

  public PolicyState.Export state() {
    return state;
  }

  private void onChanges() throws IOException {
    MeshRoutes mesh = mesh();
    List<AnnounceRule> rules = config.get(Policy.FROM_KERNEL);
    // Any route may have taken the place of one that was found.
    if (changes.read(
        route ->
            !mesh.include(route)
                && (lastFound.contains(route.route().destination())
                    || RouteScan.ruleOf(rules, route) >= 0))) {
      scanSoon();
    }
  }

  private void scanSoon() {
    if (nextScanNanos == NEVER) {
      changedDuringScan = true;
    } else {
      alarm.ringBy(Math.max(nextScanNanos, Loop.nowNanos() + SETTLE_NANOS));
    }
  }

  private RouteScan newScan() {
    return new RouteScan(config.get(Policy.FROM_KERNEL), mesh(), announced.networks());
  }

  private MeshRoutes mesh() {
    return MeshRoutes.of(config, interfaces.bindings().values());
  }

  private void startScan() {
    nextScanNanos = NEVER;
    changedDuringScan = false;
    RouteScan scan = newScan();
    Config scanned = config;
    long startNanos = Loop.nowNanos();
    scanner.execute(
        () -> {
          boolean worked = tryToRun(scan, scanned);
          loop.execute(() -> onScanned(scan, worked, startNanos));
        });
  }

  private static boolean tryToRun(RouteScan scan, Config config) {
    try {
      scan.run(config.family());
      return true;
    } catch (IOException | RuntimeException e) {
      Log.warnOnce("HnaFromKernel: {}", Text.printable(e.toString()));
      return false;
    }
  }

  private void onScanned(RouteScan scan, boolean worked, long startNanos) {
    if (closed) {
      return;
    }
    long nowNanos = Loop.nowNanos();
    nextScanNanos =
        nowNanos + Math.max(MIN_PAUSE_NANOS, PAUSE_PER_SCAN_TIME * (nowNanos - startNanos));
    if (!worked) {
      alarm.ringWithin(RETRY_NANOS);
    } else if (scan.rules.equals(config.get(Policy.FROM_KERNEL))) {
      apply(scan);
    }
    if (changedDuringScan) {
      changedDuringScan = false;
      scanSoon();
    }
  }

  private void apply(RouteScan scan) {
    MeshRoutes mesh = mesh();
    Map<Prefix, AnnounceRule> wanted = new HashMap<>();
    for (HostRoute route : scan.found.values()) {
      if (!mesh.include(route) && !ours.isOurs(route.route())) {
        wanted.put(
            route.route().destination(), scan.rules.get(RouteScan.ruleOf(scan.rules, route)));
      }
    }
    if (!lastFound.containsAll(scan.found.keySet())) {
      // Until now, nobody would have noticed another route taking a newcomer's place.
      scanSoon();
    }
    lastFound = Set.copyOf(scan.found.keySet());
    Set<Prefix> before = announced.networks();
    announced.update(Loop.nowNanos(), wanted.keySet(), hnaValidityNanos());
    Set<Prefix> after = announced.networks();
    int heldBack = scan.surplus + wanted.size() - after.size();
    if (heldBack > 0) {
      alarm.ringBy(Math.max(nextScanNanos, Loop.nowNanos() + RETRY_NANOS));
      if (state.heldBack() == 0) {
        Log.warn("HnaFromKernel chooses too many routes, and {} are not announced", heldBack);
      }
    }
    wanted.keySet().retainAll(after);
    state = new PolicyState.Export(Map.copyOf(wanted), heldBack);
    if (!after.equals(before)) {
      Log.info(
          "HnaFromKernel: announcing {} networks; {} new, {} withdrawn",
          after.size(),
          Sets.difference(after, before).size(),
          Sets.difference(before, after).size());
      node.offerKernelRoutes(Loop.nowNanos(), after);
    }
  }

  private long hnaValidityNanos() {
    return config.interfaces().stream()
        .mapToLong(each -> each.settings(false).hna().validityNanos())
        .max()
        .orElse(0);
  }

  /** Leaves the networks announced. */
  @Override
  public void close() {
    closed = true;
    alarm.cancel();
    unsubscribe.run();
    changes.close();
  }
}
