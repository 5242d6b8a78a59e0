package org.jolsrd.olsr;

import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;
import org.jolsrd.olsr.net.Address;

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
    links = new LinkSet(local, estimators, agenda, effects, counters);
    sets = new FloodedSets(local, agenda, counters);
    hellos = new HelloProcessor(local, links, sets.aliases, agenda, effects, counters);
    flooding = new Flooding(local, sets, agenda, counters);
    receiver = new Receiver(local, links, hellos, flooding, beacons, effects, counters);
    advertisement = new Advertisement(local, links, random.nextInt(0x10000));
    emitter =
        new Emitter(
            local,
            new HelloBuilder(local, links),
            new MprSelector(local, links, sets.aliases),
            advertisement,
            beacons,
            agenda,
            random);
    table = new RoutingTable(local, effects);
    calculator = new RouteCalculator(local, links, advertisement, sets, table);
  }

  public Address mainAddress() {
    return local.mainAddress;
  }

  /** Starts OLSR on an interface, in place of any of the same name. */
  public void addInterface(long nowNanos, MeshInterface mesh) {
    removeInterface(nowNanos, mesh.name());
    local.ports.add(new Port(mesh, local.dialect(), random, effects, counters));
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
        table.snapshot(),
        counters.snapshot());
  }

  private void calculateRoutes(long nowNanos, boolean onlyEdges) {
    counters.add(Counter.ROUTE_CALCULATIONS);
    agenda.onRoutesCalculated(nowNanos, calculator.calculate(onlyEdges));
  }
}
