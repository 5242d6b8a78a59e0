package org.jolsrd.daemon.node.internal.multicast;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;

/**
 * mdns and p2pd without I/O: carries datagrams between LANs in OLSR messages of type 132. The two
 * share that type, so one relay serves both, and what both want still travels once. After every
 * call, the driver arranges for {@link #onDeadline} to run at {@link #nextDeadlineNanos}. Not
 * thread-safe.
 */
public final class DiscoveryRelay {
  /** Every node relays each message. olsrd reads a LAN no faster at its default Pollrate. */
  static final long INTERVAL_NANOS = 50 * MILLISECOND;

  /** olsrd relays no message that more than 31 of its originator's have overtaken. */
  static final int BURST = 24;

  static final int MAX_WAITING = 128;

  /** Each stock relay may hold a message for a HelloInterval. */
  private static final long ECHO_NANOS = 10 * SECOND;

  private static final long HASH_FILTER_NANOS = 3 * SECOND;

  /** Where packets go. */
  public interface Outputs {
    /** The body is the receiver's to keep. */
    void flood(int hops, long validityNanos, ByteBuffer body);

    void toLan(Lan lan, IpPacket packet);
  }

  private record Waiting(DiscoveryRule rule, ByteBuffer body) {}

  private record Seat(String lan, int networkId) {}

  private final Family family;
  private final Outputs outputs;
  private final Consumer<Count> counts;
  private final PacedQueue<Waiting> waiting = new PacedQueue<>(MAX_WAITING, BURST, INTERVAL_NANOS);
  private final Map<Seat, RouterElection> elections = new HashMap<>();

  // With a second router on a LAN, what we deliver there comes back from the LAN, and what we
  // capture there comes back from the mesh.
  private final PacketHistory captured;
  private final PacketHistory delivered;

  private final PacketHistory recent;
  private List<DiscoveryRule> rules = List.of();
  private List<Lan> lans = List.of();
  private Address mainAddress;

  public DiscoveryRelay(
      Family family, RandomGenerator random, Outputs outputs, Consumer<Count> counts) {
    this.family = family;
    this.outputs = outputs;
    this.counts = counts;
    mainAddress = Address.unspecified(family);
    Runnable onOverflow = () -> counts.accept(Count.FORGOTTEN);
    captured = new PacketHistory(ECHO_NANOS, random, onOverflow);
    delivered = new PacketHistory(ECHO_NANOS, random, onOverflow);
    recent = new PacketHistory(HASH_FILTER_NANOS, random, onOverflow);
  }

  /** Where several apply to a datagram, the first counts. */
  public void setRules(List<DiscoveryRule> rules) {
    this.rules = List.copyOf(rules);
  }

  /** The main address is unspecified while the node has none. */
  public void setInterfaces(List<Lan> lans, Address mainAddress) {
    this.lans = List.copyOf(lans);
    this.mainAddress = mainAddress;
  }

  public void onLanPacket(long nowNanos, Lan lan, ByteBuffer bytes) {
    try {
      IpPacket packet = IpPacket.decode(bytes);
      for (DiscoveryRule rule : rules) {
        if (!rule.lans().contains(lan.name())) {
          continue;
        }
        if (packet.port() == RouterElection.PORT && rule.networkId().isPresent()) {
          election(lan, rule).onHello(nowNanos, mainAddress, packet.udpPayload());
          greet(nowNanos, lan, rule);
        } else if (rule.captures(packet) && serves(nowNanos, rule, lan)) {
          capture(nowNanos, rule, lan, packet);
          return;
        }
      }
    } catch (MalformedException e) {
      counts.accept(Count.MALFORMED);
    }
  }

  private void capture(long nowNanos, DiscoveryRule rule, Lan lan, IpPacket packet) {
    int maxBytes = family.maxPacketBytes(1500) - Packet.HEADER_BYTES - Message.headerBytes(family);
    long fingerprint = packet.fingerprint();
    if (packet.isFragment() || packet.length() > (maxBytes & ~3)) {
      counts.accept(Count.OVERSIZED);
    } else if (waiting.isFull()) {
      counts.accept(Count.QUEUE_DROPS);
    } else if (delivered.contains(nowNanos, on(lan, fingerprint))
        || (rule.hashFilter() && !recent.add(nowNanos, fingerprint))) {
      counts.accept(Count.DUPLICATES);
    } else {
      counts.accept(Count.CAPTURED);
      captured.add(nowNanos, on(lan, fingerprint));
      packet.finishChecksum();
      if (rule.ttlRule() == DiscoveryRule.TtlRule.DECREMENT) {
        packet.setTtl(packet.ttl() - 1);
      }
      waiting.add(new Waiting(rule, packet.paddedCopy()));
    }
  }

  /** The body of a message, which the router has found to be no duplicate. */
  public void onMessage(long nowNanos, ByteBuffer body) {
    counts.accept(Count.RECEIVED);
    IpPacket packet;
    try {
      packet = IpPacket.decode(body);
    } catch (MalformedException e) {
      counts.accept(Count.MALFORMED);
      return;
    }
    List<DiscoveryRule> willing = rules.stream().filter(rule -> rule.carries(packet)).toList();
    long fingerprint = packet.fingerprint();
    if (willing.isEmpty() || packet.isFragment()) {
      counts.accept(Count.REFUSED);
    } else if (willing.get(0).hashFilter() && !recent.add(nowNanos, fingerprint)) {
      counts.accept(Count.DUPLICATES);
    } else {
      packet.finishChecksum();
      for (Lan lan : lans) {
        willing.stream()
            .filter(rule -> serves(nowNanos, rule, lan))
            .findFirst()
            .ifPresent(rule -> deliver(nowNanos, rule, lan, packet.copy(), on(lan, fingerprint)));
      }
    }
  }

  private void deliver(long nowNanos, DiscoveryRule rule, Lan lan, IpPacket packet, long key) {
    if (captured.contains(nowNanos, key)) {
      counts.accept(Count.DUPLICATES);
      return;
    }
    delivered.add(nowNanos, key);
    if (rule.ttlRule() == DiscoveryRule.TtlRule.MARK) {
      packet.setTtl(1);
    }
    outputs.toLan(lan, packet);
  }

  private static long on(Lan lan, long fingerprint) {
    return fingerprint + lan.name().hashCode();
  }

  private boolean serves(long nowNanos, DiscoveryRule rule, Lan lan) {
    return rule.lans().contains(lan.name())
        && (rule.networkId().isEmpty() || election(lan, rule).isElected(nowNanos));
  }

  private RouterElection election(Lan lan, DiscoveryRule rule) {
    return elections.computeIfAbsent(
        new Seat(lan.name(), rule.networkId().orElseThrow()),
        seat -> new RouterElection(seat.networkId));
  }

  private void greet(long nowNanos, Lan lan, DiscoveryRule rule) {
    if (mainAddress.isUnicast()
        && rule.networkId().isPresent()
        && rule.lans().contains(lan.name())) {
      IpPacket hello =
          election(lan, rule)
              .poll(nowNanos, mainAddress, Objects.requireNonNullElse(lan.address(), mainAddress));
      if (hello != null) {
        outputs.toLan(lan, hello);
      }
    }
  }

  /** For about every second. */
  public void tick(long nowNanos) {
    List.of(captured, delivered, recent).forEach(history -> history.expire(nowNanos));
    lans.forEach(lan -> rules.forEach(rule -> greet(nowNanos, lan, rule)));
  }

  public long nextDeadlineNanos() {
    return waiting.nextDeadlineNanos();
  }

  public void onDeadline(long nowNanos) {
    for (Waiting next = waiting.poll(nowNanos); next != null; next = waiting.poll(nowNanos)) {
      outputs.flood(next.rule.hops(), next.rule.validityNanos(), next.body);
    }
  }
}
