package org.jolsrd.olsr;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.Message;

/**
 * One OLSR node. Its driver passes in packets and the time, and after every call arranges for
 * {@link #onDeadline} to run at {@link #nextDeadlineNanos}. Not thread-safe.
 */
public final class Router {
  private final LocalNode local;
  private final RandomGenerator random;
  private final Effects effects;
  private final Counters counters = new Counters();
  private final Agenda agenda;
  private final LinkSet links;
  private final FloodedSets sets;
  private final HelloProcessor hellos;
  private final Flooding flooding;
  private final Receiver receiver;
  private final Advertisement advertisement;
  private final Emitter emitter;
  private final RoutingTable table;
  private final RouteCalculator calculator;
  private final Resumption resumption;
  private Map<String, Integer> oldPacketSeqnos = Map.of();

  public Router(
      Address mainAddress,
      RouterSettings settings,
      LinkEstimator.Factory estimators,
      BeaconService beacons,
      RandomGenerator random,
      Effects effects) {
    this.random = random;
    this.effects = effects;
    local = new LocalNode(mainAddress, settings);
    agenda = new Agenda(random);
    resumption = new Resumption(local);
    links =
        new LinkSet(
            local,
            (nowNanos, via, neighbor) ->
                resumption.vouchFor(
                    nowNanos, via, neighbor, estimators.open(nowNanos, via, neighbor)),
            agenda,
            effects,
            counters);
    sets = new FloodedSets(local, agenda, effects, counters);
    hellos = new HelloProcessor(local, links, sets.aliases, agenda, effects, counters);
    flooding = new Flooding(local, sets, agenda, counters);

    advertisement = new Advertisement(local, links, random.nextInt(0x10000));
    emitter =
        new Emitter(
            local,
            new HelloBuilder(local, links, resumption),
            new MprSelector(local, links, sets.aliases),
            advertisement,
            beacons,
            agenda,
            resumption,
            random);
    receiver = new Receiver(local, links, hellos, flooding, beacons, emitter, effects, counters);
    table = new RoutingTable(local, effects);
    calculator = new RouteCalculator(local, links, advertisement, sets, table);
  }

  public Address mainAddress() {
    return local.mainAddress;
  }

  /** Carries on from an earlier run. Call before adding interfaces. */
  public void resume(long nowNanos, RouterMemory memory) {
    emitter.resumeAfter(memory.seqno());
    advertisement.resumeAfter(memory.ansn());
    oldPacketSeqnos = memory.packetSeqnos();
    resumption.begin(nowNanos, memory.links());
  }

  public RouterMemory memory() {
    return new RouterMemory(
        local.mainAddress,
        emitter.seqno(),
        advertisement.ansn(),
        local.ports.stream().collect(Collectors.toMap(port -> port.mesh.name(), Port::seqno)),
        Snapshots.links(links).stream()
            .filter(link -> link.cost() < Metric.INFINITE_COST)
            .map(
                link ->
                    new RouterMemory.KnownLink(
                        link.interfaceName(), link.remote(), link.lq(), link.nlq()))
            .toList());
  }

  /** Changes any setting but the metric and hysteresis. */
  public void reconfigure(long nowNanos, RouterSettings settings) {
    RouterSettings old = local.settings;
    if (!settings.equals(old)) {
      local.settings = settings;
      sets.applyFilter();
      emitter.onSettingsChanged(nowNanos, old.networks());
      agenda.requestRoutes(nowNanos);
    }
  }

  /** Floods a message of a plugin's. The body has whole 32-bit words, and fits a packet. */
  public void flood(long nowNanos, int type, long validityNanos, ByteBuffer body) {
    emitter.flood(nowNanos, type, new Timing(1, validityNanos), Message.MAX_TTL, List.of(body));
  }

  /** Asks the estimators again now, since one has news. */
  public void reassess(long nowNanos) {
    links.assessAll(nowNanos);
  }

  /** Has a packet leave by an interface soon, within the limits of triggered updates. */
  public void requestHello(long nowNanos, String interfaceName) {
    Port port = local.port(interfaceName);
    if (port != null) {
      port.helloOwed = true;
      agenda.requestUpdate(nowNanos);
    }
  }

  /** Tells an interface's neighbours that its links end. Removing it must follow. */
  public void leave(long nowNanos, String interfaceName) {
    Port port = local.port(interfaceName);
    if (port != null) {
      emitter.leave(nowNanos, port);
    }
  }

  /** Starts OLSR on an interface. One of the same name and address keeps its links. */
  public void addInterface(long nowNanos, MeshInterface mesh) {
    Port port = local.port(mesh.name());
    if (port != null && port.mesh.address().equals(mesh.address())) {
      port.mesh = mesh;
    } else {
      removeInterface(nowNanos, mesh.name());
      port = new Port(mesh, local.dialect(), random, effects, counters);
      Optional.ofNullable(oldPacketSeqnos.get(mesh.name())).ifPresent(port::resumeAfter);
      local.ports.add(port);
    }
    emitter.onInterfacesChanged(nowNanos);
    agenda.requestRoutes(nowNanos);
  }

  /** Forgets an interface; when this returns, no route uses it. */
  public void removeInterface(long nowNanos, String name) {
    Port port = local.port(name);
    if (port != null) {
      links.removeAll(nowNanos, port);
      local.ports.remove(port);
      calculateRoutes(nowNanos, false);
    }
  }

  public void onPacket(long nowNanos, String interfaceName, Address source, ByteBuffer payload) {
    Port port = local.port(interfaceName);
    if (port != null && source.family() == local.family()) {
      receiver.receive(nowNanos, port, source, payload);
    }
  }

  public long nextDeadlineNanos() {
    long next =
        Math.min(Math.min(agenda.nextNanos(), links.nextAssessNanos()), emitter.nextTickNanos());
    for (Port port : local.ports) {
      next = Math.min(next, port.flushNanos());
    }
    return next;
  }

  public void onDeadline(long nowNanos) {
    if (emitter.nextTickNanos() <= nowNanos) {
      links.assessAll(nowNanos);
      hellos.expire(nowNanos);
      flooding.expire(nowNanos);
      emitter.tick(nowNanos);
    } else if (links.nextAssessNanos() <= nowNanos) {
      links.assessAll(nowNanos);
    }
    if (agenda.takeUpdate(nowNanos)) {
      emitter.update(nowNanos);
    }
    for (Port port : local.ports) {
      if (port.flushNanos() <= nowNanos) {
        port.flush();
      }
    }
    if (agenda.areRoutesDue(nowNanos)) {
      calculateRoutes(nowNanos, agenda.onlyEdgesChanged());
    }
  }

  /** Asks the neighbours to keep their links while this node is restarted. */
  public void announcePause(long nowNanos) {
    emitter.announcePause(nowNanos);
  }

  /** Tells the mesh that this node is leaving, and removes every route. */
  public void shutDown(long nowNanos) {
    emitter.farewell(nowNanos);
    local.ports.clear();
    calculateRoutes(nowNanos, false);
  }

  public RouterSnapshot snapshot(long nowNanos) {
    return new RouterSnapshot(
        nowNanos,
        local.mainAddress,
        local.metric(),
        Snapshots.links(links),
        Snapshots.neighbors(nowNanos, links, sets.aliases),
        Snapshots.edges(nowNanos, local, advertisement, sets.topology),
        sets.aliases.byOriginator.snapshot(),
        sets.networks.snapshot(),
        sets.gateways.snapshot(),
        table.snapshot(),
        counters.snapshot());
  }

  private void calculateRoutes(long nowNanos, boolean onlyEdges) {
    counters.add(Counter.ROUTE_CALCULATIONS);
    agenda.onRoutesCalculated(nowNanos, calculator.calculate(onlyEdges));
  }
}
