package org.jolsrd.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jolsrd.olsr.Effects.Notice;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Dialect;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hello.LinkType;
import org.jolsrd.olsr.wire.Hello.NeighborType;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;

/** One real router, node 1, in virtual time, among scripted peers. Node n is 10.0.0.n. */
final class Bench implements Effects {
  static final int PERFECT = 0xFFFF0000;

  /** A message that the router sent. */
  record Sent(long nanos, String via, int packetSeqno, int packetBytes, Message message) {}

  final Router router;
  final RouterSettings settings;
  final List<Sent> sent = new ArrayList<>();
  final Map<Prefix, Route> routes = new TreeMap<>();
  final List<Notice> notices = new ArrayList<>();
  final List<Address> beaconSources = new ArrayList<>();
  long now;
  int quality = 255;
  int seqno = 1000;
  private final Map<Integer, Integer> packetSeqnos = new HashMap<>();

  Bench(Metric metric) {
    this(
        new RouterSettings(
            metric,
            3,
            metric == Metric.HOP_COUNT ? 1 : 7,
            true,
            null,
            1,
            0,
            List.of(),
            null,
            GatewayFilter.NONE));
  }

  Bench(RouterSettings settings) {
    this.settings = settings;
    BeaconService beacons =
        new BeaconService() {
          @Override
          public void onBeacon(
              long nowNanos,
              MeshInterface via,
              Address source,
              long intervalNanos,
              ByteBuffer body) {
            beaconSources.add(source);
          }
        };
    router =
        new Router(
            node(1),
            settings,
            (nowNanos, via, neighbor) -> unused -> quality,
            beacons,
            new SplittableRandom(1),
            this);
    addInterface("eth0", 1, 1500, InterfaceSettings.Mode.MESH);
  }

  static Address node(int number) {
    return Address.ipv4(0x0A000000 + number);
  }

  static Hello.Entry sym(int node) {
    return sym(node, PERFECT);
  }

  static Hello.Entry sym(int node, int quality) {
    return new Hello.Entry(node(node), LinkType.SYM, NeighborType.SYM, quality);
  }

  static Hello.Entry mpr(int node) {
    return new Hello.Entry(node(node), LinkType.SYM, NeighborType.MPR, PERFECT);
  }

  void addInterface(String name, int node, int mtu, InterfaceSettings.Mode mode) {
    InterfaceSettings usual = InterfaceSettings.DEFAULTS;
    router.addInterface(
        now,
        new MeshInterface(
            name,
            node(node),
            mtu,
            new InterfaceSettings(mode, 0, usual.hello(), usual.tc(), usual.mid(), usual.hna())));
  }

  Message message(int type, int originator, int ttl, ByteBuffer body) {
    seqno = SequenceNumbers.next(seqno);
    return new Message(
        type, TimeByte.fromNanos(600 * SECOND), node(originator), ttl, 0, seqno, body);
  }

  Message helloMessage(int from, int willingness, Hello.Entry... entries) {
    Dialect dialect = settings.metric().dialect();
    return message(
        dialect.helloType(),
        from,
        1,
        new Hello(0x05, willingness, List.of(entries)).encode(Family.IPV4, dialect, 1400).get(0));
  }

  void hello(int from, Hello.Entry... entries) {
    receive(from, helloMessage(from, 3, entries));
  }

  Message tc(int originator, int ansn, int... neighbors) {
    return tc(originator, new Tc(ansn, Tc.OPEN, Tc.OPEN, entries(neighbors)));
  }

  Message tc(int originator, Tc tc) {
    Dialect dialect = settings.metric().dialect();
    return message(dialect.tcType(), originator, 255, tc.encode(Family.IPV4, dialect));
  }

  static List<Tc.Entry> entries(int... neighbors) {
    return Arrays.stream(neighbors).mapToObj(each -> new Tc.Entry(node(each), PERFECT)).toList();
  }

  Message hna(int originator, String network) {
    return message(
        Message.HNA,
        originator,
        255,
        new Hna(List.of(Hna.Entry.of(Prefix.parse(network)))).encode(Family.IPV4, 100).get(0));
  }

  void receive(int from, Message... messages) {
    receive("eth0", from, messages);
  }

  /** Delivers a packet, and lets what it triggers happen. */
  void receive(String via, int from, Message... messages) {
    router.onPacket(
        now,
        via,
        node(from),
        Packet.encode(packetSeqnos.merge(from, 1, Integer::sum), List.of(messages)));
    run(50 * MILLISECOND);
  }

  void run(long nanos) {
    long end = now + nanos;
    while (router.nextDeadlineNanos() <= end) {
      now = Math.max(now, router.nextDeadlineNanos());
      router.onDeadline(now);
    }
    now = end;
  }

  List<Sent> sent(int type) {
    return sent.stream().filter(each -> each.message.type() == type).toList();
  }

  Tc lastTc() throws MalformedException {
    Dialect dialect = settings.metric().dialect();
    List<Sent> own =
        sent(dialect.tcType()).stream().filter(each -> each.message.hops() == 0).toList();
    return Tc.decode(Family.IPV4, dialect, own.get(own.size() - 1).message.body());
  }

  Route route(int node) {
    return routes.get(Prefix.host(node(node)));
  }

  RouterSnapshot snapshot() {
    return router.snapshot(now);
  }

  long count(Counter counter) {
    return snapshot().counters().get(counter);
  }

  List<Address> mprs() {
    return snapshot().neighbors().stream()
        .filter(RouterSnapshot.NeighborState::mpr)
        .map(RouterSnapshot.NeighborState::address)
        .toList();
  }

  @Override
  public void send(MeshInterface via, ByteBuffer packet) {
    try {
      Packet copy =
          Packet.decode(Family.IPV4, ByteBuffer.allocate(packet.remaining()).put(packet).flip());
      copy.messages()
          .forEach(
              message ->
                  sent.add(new Sent(now, via.name(), copy.seqno(), packet.limit(), message)));
    } catch (MalformedException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void setRoute(Route route) {
    routes.put(route.destination(), route);
  }

  @Override
  public void removeRoute(Prefix destination) {
    assertThat(routes.remove(destination)).isNotNull();
  }

  @Override
  public void notice(Notice notice, MeshInterface via, Address neighbor) {
    notices.add(notice);
  }
}
