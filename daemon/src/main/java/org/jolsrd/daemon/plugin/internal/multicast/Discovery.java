package org.jolsrd.daemon.plugin.internal.multicast;

import static java.util.Objects.requireNonNull;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.stream.Collectors;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.node.internal.multicast.Count;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRelay;
import org.jolsrd.daemon.node.internal.multicast.DiscoveryRule;
import org.jolsrd.daemon.node.internal.multicast.IpPacket;
import org.jolsrd.daemon.node.internal.multicast.Lan;
import org.jolsrd.daemon.plugin.PluginHost;
import org.jolsrd.daemon.plugin.RoutingAccess;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.netlink.internal.PacketSocket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/** Runs the mdns and p2pd blocks, with one relay for all of them. It lives on the data loop. */
final class Discovery implements DiscoveryRelay.Outputs {
  private static final int MAX_INCOMING = 256;

  /** Null while no block runs. */
  private static @Nullable Discovery running;

  private record Tap(LanLink link, Set<Integer> ports) {}

  private final PluginHost host;
  private final Rtnetlink kernel;
  private final Counts counts = new Counts("discovery");
  private final List<DiscoveryRule> rules = new ArrayList<>();
  private final DiscoveryRelay relay;
  private final OpenPorts<Tap, PacketSocket> sockets;
  private final Loop.Alarm tick = DataLoop.LOOP.alarm(this::askForAddress);
  private final Loop.Alarm deadline = DataLoop.LOOP.alarm(this::onDeadline);

  /** The bodies of messages, on their way from the routing loop. */
  private final ArrayBlockingQueue<ByteBuffer> incoming = new ArrayBlockingQueue<>(MAX_INCOMING);

  private Map<Lan, Tap> taps = Map.of();

  private Discovery(PluginHost host, Family family) throws IOException {
    this.host = host;
    kernel = new Rtnetlink(family);
    relay = new DiscoveryRelay(family, new SplittableRandom(), this, counts);
    sockets =
        new OpenPorts<>(
            tap -> "mdns and p2pd cannot listen on " + tap.link.lan().name(),
            counts,
            tap ->
                new PacketSocket(
                    family, tap.link.interfaceIndex(), PacketSocket.Frames.FOR_GROUPS, tap.ports),
            this::read);
  }

  static Closeable start(PluginHost host, Family family, DiscoveryRule rule) throws IOException {
    Discovery discovery =
        DataLoop.call(
            () -> {
              if (running == null) {
                running = new Discovery(host, family);
                running.listen();
              }
              running.add(rule);
              return running;
            });
    return () -> DataLoop.run(() -> discovery.remove(rule));
  }

  private void listen() {
    host.tell(
        routing -> {
          counts.show(routing);
          routing.listen(Message.DISCOVERY, this::handOver);
        });
    askForAddress();
  }

  private void add(DiscoveryRule rule) {
    rules.add(rule);
    relay.setRules(rules);
  }

  private void remove(DiscoveryRule rule) {
    rules.remove(rule);
    relay.setRules(rules);
    if (rules.isEmpty()) {
      running = null;
      tick.cancel();
      deadline.cancel();
      sockets.retain(List.of());
      kernel.close();
      host.tell(
          routing -> {
            counts.hide(routing);
            routing.listen(Message.DISCOVERY, unused -> {});
          });
    }
  }

  /** All that the routing loop does with a message, beside relaying it. */
  private void handOver(Message message) {
    ByteBuffer body =
        ByteBuffer.allocate(message.body().remaining()).put(message.body().duplicate()).flip();
    if (incoming.offer(body)) {
      DataLoop.LOOP.execute(() -> relay.onMessage(Loop.nowNanos(), incoming.remove()));
    } else {
      counts.accept(Count.QUEUE_DROPS);
    }
  }

  private void askForAddress() {
    DataLoop.ask(host, RoutingAccess::mainAddress, this::refresh);
  }

  private void refresh(Address mainAddress) {
    if (rules.isEmpty()) {
      return;
    }
    tick.ringWithin(SECOND);
    Map<String, Set<Integer>> ports = new HashMap<>();
    for (DiscoveryRule rule : rules) {
      rule.lans()
          .forEach(
              lan -> ports.computeIfAbsent(lan, unused -> new HashSet<>()).addAll(rule.ports()));
    }
    ports.values().removeIf(Set::isEmpty);
    try {
      taps =
          LanLink.find(ports.keySet(), kernel.interfaces(true)).stream()
              .collect(
                  Collectors.toMap(
                      LanLink::lan,
                      link -> new Tap(link, requireNonNull(ports.get(link.lan().name())))));
    } catch (IOException e) {
      Log.warnOnce("mdns and p2pd: {}", Text.cause(e));
    }
    sockets.retain(taps.values());
    relay.setInterfaces(List.copyOf(taps.keySet()), mainAddress);
    relay.tick(Loop.nowNanos());
  }

  private void read(Tap tap, PacketSocket socket) throws IOException {
    long nowNanos = Loop.nowNanos();
    socket.read(packet -> relay.onLanPacket(nowNanos, tap.link.lan(), packet));
    onDeadline();
  }

  private void onDeadline() {
    relay.onDeadline(Loop.nowNanos());
    deadline.ringBy(relay.nextDeadlineNanos());
  }

  @Override
  public void flood(int hops, long validityNanos, ByteBuffer body) {
    counts.accept(Count.SENT);
    host.tell(
        routing ->
            routing
                .messages()
                .flood(Loop.nowNanos(), Message.DISCOVERY, validityNanos, hops, body));
  }

  @Override
  public void toLan(Lan lan, IpPacket packet) {
    counts.deliver(lan.name(), sockets.get(requireNonNull(taps.get(lan))), packet);
  }
}
