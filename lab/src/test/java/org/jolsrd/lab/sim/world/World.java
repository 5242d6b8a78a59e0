package org.jolsrd.lab.sim.world;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.jolsrd.lab.sim.Timeline;
import org.jolsrd.lab.sim.world.Scenario.Link;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.net.Prefix;

/** The hosts and wires of a scenario, and what its events do to them. */
final class World implements Host.Surroundings {
  final Scenario scenario;
  final Timeline timeline = new Timeline();
  final List<Host> hosts = new ArrayList<>();

  /** The two directions of link i are at 2i and 2i + 1. */
  final List<Wire> wires = new ArrayList<>();

  BiConsumer<Host, ByteBuffer> onSent = (from, packet) -> {};
  BiConsumer<Host, Prefix> onRouteLost = (at, destination) -> {};

  /** The networks and addresses that a host has had, and given up. */
  final Set<Prefix> givenUp = new HashSet<>();

  /** When a daemon last gave a link up. */
  long linkLostNanos;

  private final Names names;
  private final SplittableRandom random;
  private int partition;
  private int generations;

  World(Scenario scenario) {
    this.scenario = scenario;
    names = new Names(scenario.family());
    random = new SplittableRandom(scenario.seed());
    for (int node = 0; node < scenario.daemons().size(); node++) {
      hosts.add(new Host(node, scenario, timeline, this));
      addInterface(node, 0);
    }
    for (Link link : scenario.links()) {
      addWire(link.a(), link.interfaceA(), link.b(), link.interfaceB(), link.delivery());
      addWire(link.b(), link.interfaceB(), link.a(), link.interfaceA(), link.delivery());
    }
    hosts.forEach(Host::start);
  }

  private void addWire(int from, int fromInterface, int to, int toInterface, double delivery) {
    addInterface(from, fromInterface);
    wires.add(
        new Wire(
            hosts.get(from),
            fromInterface,
            hosts.get(to),
            toInterface,
            scenario.loss(),
            delivery,
            random.split()));
  }

  private void addInterface(int node, int index) {
    hosts.get(node).addresses.put("mesh" + index, names.ofInterface(node, index, 0));
  }

  /** Whether packets cross a wire now, its chance losses apart. */
  boolean carries(Wire wire) {
    return !wire.isCut && (wire.from.index < partition) == (wire.to.index < partition);
  }

  void apply(Event event) {
    int subject = event.subject();
    int argument = event.argument();
    switch (event.kind()) {
      case ANNOUNCE -> {
        hosts.get(subject).networks.addAll(names.networks(argument));
        hosts.get(subject).reload();
      }
      case WITHDRAW -> {
        for (Prefix network : names.networks(argument)) {
          if (hosts.get(subject).networks.remove(network)) {
            givenUp.add(network);
          }
        }
        hosts.get(subject).reload();
      }
      case TAKE_ALIAS -> {
        givenUp.add(Prefix.host(names.spare(argument)));
        hosts.forEach(host -> host.setAddress("spare" + argument, null));
        hosts.get(subject).setAddress("spare" + argument, names.spare(argument));
      }
      case RENUMBER -> {
        givenUp.add(Prefix.host(hosts.get(subject).mainAddress()));
        hosts.get(subject).setAddress("mesh0", names.ofInterface(subject, 0, ++generations));
      }
      case CUT -> cut(subject, true, true);
      case ONE_WAY -> cut(subject, argument != 0, argument == 0);
      case MEND -> cut(subject, false, false);
      case PARTITION -> partition = subject;
      case KILL -> hosts.get(subject).kill();
      case POWER_CUT -> hosts.get(subject).cutPower();
      case STOP -> hosts.get(subject).stop();
      case START -> hosts.get(subject).start();
      case RESTART -> hosts.get(subject).restart();
      case FILL_DISK -> hosts.get(subject).fillDisk();
      case FREEZE -> hosts.get(subject).pause(argument * SECOND, true);
      case SUSPEND -> hosts.get(subject).pause(argument * SECOND, false);
    }
  }

  private void cut(int link, boolean forth, boolean back) {
    wires.get(2 * link).isCut = forth;
    wires.get(2 * link + 1).isCut = back;
  }

  @Override
  public void send(Host from, MeshInterface via, ByteBuffer packet) {
    ByteBuffer copy = ByteBuffer.allocate(packet.remaining()).put(packet).flip();
    onSent.accept(from, copy);
    for (Wire wire : wires) {
      if (wire.from == from
          && wire.fromInterface.equals(via.name())
          && carries(wire)
          && !wire.loses(timeline.nowNanos())) {
        timeline.after(MILLISECOND, () -> wire.to.receive(wire.toInterface, via.address(), copy));
      }
    }
  }

  @Override
  public void onRouteLost(Host at, Prefix destination) {
    onRouteLost.accept(at, destination);
  }

  @Override
  public void onLinkLost() {
    linkLostNanos = timeline.nowNanos();
  }
}
