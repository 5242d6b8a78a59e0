package org.jolsrd.daemon.node.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.node.Attachment;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.NodeEffects;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.hook.Order;
import org.junit.jupiter.api.Test;

/**
 * The choice on top of whole nodes, in virtual time. Client 1 reaches gateway 4 through 2 or 3, and
 * gateway 6 through 3 and 5.
 */
class GatewayFailoverTest {
  private static final int SEEDS = 20;
  private static final long STEP_NANOS = 10 * MILLISECOND;

  private final Map<Address, Station> stations = new TreeMap<>();
  private final Set<Set<Address>> links = new HashSet<>();
  private final Queue<Runnable> inFlight = new ArrayDeque<>();
  private GatewayChoice choice;
  private long now;

  private final class Station implements NodeEffects {
    final Address address;
    final Node node;
    final Map<Prefix, Route> routes = new HashMap<>();

    Station(Address address, Config config, SplittableRandom random) {
      this.address = address;
      node = new Node(config, random, this);
    }

    @Override
    public void send(MeshInterface via, ByteBuffer packet) {
      ByteBuffer copy = ByteBuffer.allocate(packet.remaining()).put(packet).flip();
      for (Station other : stations.values()) {
        if (areLinked(address, other.address)) {
          inFlight.add(() -> other.node.onPacket(now, "a", address, copy.duplicate()));
        }
      }
    }

    @Override
    public void setRoute(Route route) {
      routes.put(route.destination(), route);
    }

    @Override
    public void removeRoute(Prefix destination) {
      routes.remove(destination);
    }

    @Override
    public void order(String interfaceName, Order order) {}

    @Override
    public void onMainAddress(Address main) {}
  }

  private static Address node(int number) {
    return Address.ipv4(0x0A000000 + number);
  }

  private static Set<Address> link(int one, int other) {
    return Set.of(node(one), node(other));
  }

  private boolean areLinked(Address one, Address other) {
    return !one.equals(other) && links.contains(Set.of(one, other));
  }

  private boolean delivers(Address from, Address to) {
    Address at = from;
    for (int ttl = 8; ttl > 0 && !at.equals(to); ttl--) {
      Route route = stations.get(at).routes.get(Prefix.host(to));
      if (route == null || !areLinked(at, route.nextHop())) {
        return false;
      }
      at = route.nextHop();
    }
    return at.equals(to);
  }

  private void echo(Address gateway) {
    if (delivers(node(1), gateway) && delivers(gateway, node(1))) {
      inFlight.add(() -> choice.onAnswer(now, gateway));
    }
  }

  private void settle(int seed) throws ConfigException {
    SplittableRandom random = new SplittableRandom(seed);
    String client = "SmartGateway yes SmartGatewayStableCount 2 Interface \"a\" {}";
    stations.clear();
    inFlight.clear();
    links.addAll(List.of(link(1, 2), link(1, 3), link(2, 4), link(3, 4), link(3, 5), link(5, 6)));
    choice = new GatewayChoice(new GatewayRules(Config.parse("test", client)), this::echo);
    for (int number = 1; number <= 6; number++) {
      String hna = number == 4 || number == 6 ? " Hna4 { 0.0.0.0/0 }" : "";
      Station station =
          new Station(node(number), Config.parse("test", client + hna), random.split());
      stations.put(node(number), station);
      station.node.attach(now, new Attachment("a", node(number), 1500, null, false));
      run(random.nextLong(SECOND));
    }
    run(60 * SECOND + random.nextLong(SECOND));
    assertThat(choice.inUse()).as("seed %d", seed).isEqualTo(node(4));
  }

  @Test
  void aGatewayOffersNoTunnelWhileItsEndIsBrokenWhateverIsReloaded() throws ConfigException {
    settle(1);
    Node gateway = stations.get(node(4)).node;

    gateway.gateways().onServerTunnel(now, false);
    gateway.reconfigure(
        now, Config.parse("test", "SmartGateway yes Interface \"a\" {} Hna4 { 0.0.0.0/0 }"));
    run(10 * SECOND);
    assertThat(offeringTunnels()).containsExactly(node(6));

    gateway.gateways().onServerTunnel(now, true);
    run(10 * SECOND);
    assertThat(offeringTunnels()).containsExactlyInAnyOrder(node(4), node(6));
  }

  private List<Address> offeringTunnels() {
    return stations.get(node(1)).node.gateways().view(null).offers().stream()
        .map(offer -> offer.node())
        .toList();
  }

  /** A hop takes one step. */
  private void run(long nanos) {
    for (long end = now + nanos; now < end; now += STEP_NANOS) {
      for (int due = inFlight.size(); due > 0; due--) {
        inFlight.remove().run();
      }
      for (Station station : stations.values()) {
        if (station.node.nextDeadlineNanos() <= now) {
          station.node.onDeadline(now);
        }
      }
      if (now % GatewayChoice.TICK_NANOS == 0) {
        choice.tick(
            now, stations.get(node(1)).node.gateways().view(choice.inUse()), false, () -> true);
      }
    }
  }

  @Test
  void aGatewayThatLosesItsPowerIsReplacedWithinThreeSeconds() throws ConfigException {
    LongSummaryStatistics millis = new LongSummaryStatistics();
    for (int seed = 0; seed < SEEDS; seed++) {
      settle(seed);
      links.removeAll(List.of(link(2, 4), link(3, 4)));
      long diedNanos = now;
      while (!node(6).equals(choice.inUse()) && now - diedNanos < 30 * SECOND) {
        run(STEP_NANOS);
      }
      millis.accept((now - diedNanos) / MILLISECOND);
    }
    System.out.printf(
        "A dead gateway is replaced after %.0f ms, at worst %d ms%n",
        millis.getAverage(), millis.getMax());
    assertThat(millis.getMax()).isLessThanOrEqualTo(3000);
  }

  @Test
  void noLinkThatHasAWayRoundItChangesTheGateway() throws ConfigException {
    for (int seed = 0; seed < SEEDS; seed++) {
      settle(seed);
      Address relay = stations.get(node(1)).routes.get(Prefix.host(node(4))).nextHop();
      links.remove(Set.of(relay, node(seed % 2 == 0 ? 1 : 4)));
      for (int tick = 0; tick < 300; tick++) {
        run(GatewayChoice.TICK_NANOS);
        assertThat(choice.inUse()).as("seed %d", seed).isEqualTo(node(4));
      }
    }
  }
}
