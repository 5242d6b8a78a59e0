package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.NEVER;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jolsrd.olsr.internal.emission.Emitter;
import org.jolsrd.olsr.internal.emission.Originator;
import org.jolsrd.olsr.internal.flooding.Flooding;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.internal.repair.Repair;
import org.jolsrd.olsr.internal.topology.GatewayView;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.internal.topology.RouteCalculator;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/**
 * One OLSR node. Its driver passes in packets and the time, and after every call arranges for
 * {@link #onDeadline} to run at {@link #nextDeadlineNanos}. Not thread-safe.
 */
public final class Router {
  private final LocalNode local;
  private final LinkStateDatabase database;
  private final Neighborhood neighborhood;
  private final Repair repair;
  private final Flooding flooding;
  private final Originator originator;
  private final Emitter emitter;
  private final Receiver receiver;
  private final RouteCalculator calculator;
  private Map<String, Integer> oldPacketSeqnos = Map.of();
  private boolean inheritedAssociations;
  private long resumedNanos;

  public Router(
      Address mainAddress,
      RouterSettings settings,
      LinkEstimator.Factory estimators,
      BeaconService beacons,
      RandomGenerator random,
      Effects effects) {
    local = new LocalNode(mainAddress, settings, random, effects);
    database = new LinkStateDatabase(local);
    neighborhood = new Neighborhood(local, database, estimators, beacons);
    repair = new Repair(local, database);
    flooding = new Flooding(local, database);
    originator = new Originator(local, database, repair);
    emitter = new Emitter(local, neighborhood, database, originator, beacons);
    receiver = new Receiver(local, neighborhood, flooding, beacons, repair);
    calculator =
        new RouteCalculator(local, database, () -> neighborhood.firstHops(emitter.advertised()));
  }

  public Address mainAddress() {
    return local.mainAddress();
  }

  /** Carries on from an earlier run. Call before adding interfaces. */
  public void resume(long nowNanos, RouterMemory memory) {
    emitter.resume(nowNanos, memory);
    oldPacketSeqnos = memory.packetSeqnos();
    neighborhood.resume(nowNanos, memory);
    database.inherit(memory.state());
    inheritedAssociations = memory.state().recorded();
    resumedNanos = nowNanos;
  }

  /**
   * Whether a destination that has no route by now is truly gone, and not just unheard since the
   * start.
   */
  public boolean hasRelearnt(long nowNanos) {
    if (neighborhood.isResuming(nowNanos)) {
      return false;
    }
    long validityNanos =
        Math.max(
            database.longestValidityNanos(),
            local.floodTiming(InterfaceSettings::tc).validityNanos());
    return (inheritedAssociations && !emitter.advertised().isEmpty() && database.isComplete())
        || nowNanos - resumedNanos >= validityNanos;
  }

  /** Whether repair has shown that the routes are those of the whole mesh, as it is now. */
  public boolean isInStep(long nowNanos) {
    return database.hasAgreed() && local.spf().nextNanos() == NEVER && hasRelearnt(nowNanos);
  }

  public RouterMemory memory() {
    List<RouterSnapshot.LinkState> usable =
        neighborhood.linkStates().stream()
            .filter(link -> link.cost() < Metric.INFINITE_COST)
            .toList();
    return new RouterMemory(
        local.mainAddress(),
        local.numbers().seqno(),
        emitter.ansn(),
        local.interfaces().stream()
            .collect(Collectors.toMap(via -> via.mesh().name(), OlsrInterface::seqno)),
        usable.stream()
            .map(
                link ->
                    new RouterMemory.KnownLink(
                        link.interfaceName(), link.remote(), link.lq(), link.nlq()))
            .toList(),
        new RestartState(
            true,
            local.floodTiming(InterfaceSettings::hello).validityNanos(),
            usable.stream()
                .collect(
                    Collectors.toMap(
                        RouterSnapshot.LinkState::remote,
                        RouterSnapshot.LinkState::helloNanos,
                        Math::max)),
            ImmutableList.copyOf(Iterables.concat(emitter.aliases(), database.aliases())),
            ImmutableList.copyOf(Iterables.concat(emitter.networks(), database.networks())),
            List.of()));
  }

  /** Changes any setting but the metric and hysteresis. */
  public void reconfigure(long nowNanos, RouterSettings settings) {
    RouterSettings old = local.settings();
    if (!settings.equals(old)) {
      local.reconfigure(settings);
      database.applyFilter();
      emitter.onSettingsChanged(nowNanos, old.networks());
      local.spf().requestRoutes(nowNanos);
    }
  }

  /** Floods a message of a plugin's. The body has whole 32-bit words, and fits a packet. */
  public void flood(long nowNanos, int type, long validityNanos, ByteBuffer body) {
    flood(nowNanos, type, validityNanos, Message.MAX_TTL, body);
  }

  /** Floods a message of a plugin's for at most {@code ttl} hops. */
  public void flood(long nowNanos, int type, long validityNanos, int ttl, ByteBuffer body) {
    originator.flood(nowNanos, type, validityNanos, ttl, List.of(body));
  }

  /** Sends a message to the neighbours on one interface, with the next packet that leaves there. */
  public void tell(
      long nowNanos, String interfaceName, int type, long validityNanos, ByteBuffer body) {
    OlsrInterface via = local.interfaceNamed(interfaceName);
    if (via != null && body.remaining() <= via.maxOwnBodyBytes()) {
      via.queue(
          local.numbers().message(type, validityNanos, 1, body), nowNanos + Durations.RIDE_NANOS);
    }
  }

  /** The neighbours, at a cost that does not grow with the mesh as a snapshot's does. */
  public List<Adjacency> adjacencies(long nowNanos) {
    return neighborhood.adjacencies(nowNanos);
  }

  /** Makes no route for the HNAs that a test picks out. They are still kept and relayed. */
  public void refuseNetworks(long nowNanos, BiPredicate<Address, Prefix> originatorAndNetwork) {
    calculator.refuse(originatorAndNetwork);
    local.spf().requestRoutes(nowNanos);
  }

  /** Asks the estimators again now, since one has news. */
  public void reassess(long nowNanos) {
    neighborhood.assess(nowNanos);
  }

  /** Has a packet leave by an interface soon, within the limits of triggered updates. */
  public void requestHello(long nowNanos, String interfaceName) {
    OlsrInterface via = local.interfaceNamed(interfaceName);
    if (via != null) {
      via.oweHello(true);
      local.updates().request(nowNanos);
    }
  }

  /** Tells an interface's neighbours that its links end. Removing it must follow. */
  public void leave(long nowNanos, String interfaceName) {
    OlsrInterface via = local.interfaceNamed(interfaceName);
    if (via != null) {
      emitter.leave(nowNanos, via);
    }
  }

  /** Starts OLSR on an interface. One of the same name and address keeps its links. */
  public void addInterface(long nowNanos, MeshInterface mesh) {
    OlsrInterface via = local.interfaceNamed(mesh.name());
    if (via != null && via.mesh().address().equals(mesh.address())) {
      via.update(mesh);
    } else {
      removeInterface(nowNanos, mesh.name());
      via = new OlsrInterface(mesh, local);
      Optional.ofNullable(oldPacketSeqnos.get(mesh.name())).ifPresent(via::resumeAfter);
      local.add(via);
    }
    emitter.onInterfacesChanged(nowNanos);
    local.spf().requestRoutes(nowNanos);
  }

  /** Forgets an interface; when this returns, no route uses it. */
  public void removeInterface(long nowNanos, String name) {
    OlsrInterface via = local.interfaceNamed(name);
    if (via != null) {
      neighborhood.removeLinks(nowNanos, via);
      local.remove(via);
      emitter.onInterfacesChanged(nowNanos);
      calculateRoutes(nowNanos, false);
    }
  }

  public void onPacket(long nowNanos, String interfaceName, Address source, ByteBuffer payload) {
    OlsrInterface via = local.interfaceNamed(interfaceName);
    if (via != null && source.family() == local.family()) {
      receiver.receive(nowNanos, via, source, payload);
    }
  }

  public long nextDeadlineNanos() {
    long next =
        Math.min(
            Math.min(
                Math.min(local.updates().dueNanos(), local.spf().nextNanos()),
                neighborhood.nextAssessNanos()),
            emitter.nextTickNanos());
    for (OlsrInterface via : local.interfaces()) {
      next = Math.min(next, via.flushNanos());
    }
    return next;
  }

  public void onDeadline(long nowNanos) {
    if (emitter.nextTickNanos() <= nowNanos) {
      neighborhood.expire(nowNanos);
      neighborhood.reviewLastResorts(nowNanos, calculator::hidingDetours);
      flooding.expire(nowNanos);
      database.expire(nowNanos);
      guessAliases(nowNanos);
      emitter.tick(nowNanos);
      repair.tick(nowNanos);
    } else if (neighborhood.nextAssessNanos() <= nowNanos) {
      neighborhood.assess(nowNanos);
    }
    if (local.updates().take(nowNanos)) {
      emitter.update(nowNanos);
    }
    for (OlsrInterface via : local.interfaces()) {
      if (via.flushNanos() <= nowNanos) {
        via.flush();
      }
    }
    if (local.spf().areRoutesDue(nowNanos)) {
      if (calculator.hasGuesses()) {
        // What has just been learnt may prove one wrong.
        guessAliases(nowNanos);
      }
      calculateRoutes(nowNanos, local.spf().onlyEdgesChanged());
    }
  }

  /** The clock has stood still for so long, as while the process was frozen. */
  public void onStall(long nowNanos, long stalledNanos) {
    database.onStall(nowNanos, stalledNanos);
  }

  /** Asks the neighbours to keep their links while this node is restarted. */
  public void announcePause(long nowNanos) {
    emitter.announcePause(nowNanos);
  }

  /** Tells the mesh that this node is leaving, and removes every route. */
  public void shutDown(long nowNanos) {
    emitter.farewell(nowNanos);
    local.interfaces().forEach(local::remove);
    calculateRoutes(nowNanos, false);
  }

  /** The uplinks on offer, with the one of {@code inUse} even if it is not described. */
  public GatewayView gateways(@Nullable Address inUse) {
    return GatewayView.of(database, calculator, Gateway.internet(local.family()), inUse);
  }

  public RouterSnapshot snapshot(long nowNanos) {
    return new RouterSnapshot(
        nowNanos,
        local.mainAddress(),
        local.settings().metric(),
        neighborhood.linkStates(),
        neighborhood.neighborStates(nowNanos),
        database.edges(nowNanos, emitter.advertised()),
        database.aliases(),
        database.networks(),
        database.gateways(),
        calculator.routes(),
        local.counts());
  }

  private void guessAliases(long nowNanos) {
    if (calculator.presume(neighborhood.guessAliases(nowNanos))) {
      local.spf().requestRoutes(nowNanos);
    }
  }

  private void calculateRoutes(long nowNanos, boolean onlyEdges) {
    local.count(Counter.ROUTE_CALCULATIONS);
    local.spf().onRoutesCalculated(nowNanos, calculator.calculate(nowNanos, onlyEdges));
  }
}
