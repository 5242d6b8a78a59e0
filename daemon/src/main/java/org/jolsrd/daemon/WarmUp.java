package org.jolsrd.daemon;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jolsrd.daemon.config.Config;
import org.jolsrd.daemon.config.ConfigException;
import org.jolsrd.daemon.io.Exchange;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.OlsrSocket;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.kernel.RouteShape;
import org.jolsrd.daemon.node.Attachment;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.NodeEffects;
import org.jolsrd.daemon.plugin.Plugins;
import org.jolsrd.daemon.status.Events;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.netlink.Rtnetlink;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.Route;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.rate.hook.Order;

/** Loads what a running daemon loads, without privileges, for bin/warm-up to archive. */
public final class WarmUp {
  private WarmUp() {}

  public static void main(String[] arguments) throws ConfigException, IOException {
    Main.configureLibraries(1);
    // A library's class that the archive lacks has its jar opened, and the jar's index kept.
    Processor.require();
    Log.info("warming up");
    new EventReporter(new Events()).complaints();
    Signals.handle("USR1", () -> {});
    Config config =
        Config.parse(
            "warm-up",
            "Hna4 { 192.0.2.0/24 } LoadPlugin \"olsrd_txtinfo.so\" {} Interface \"lo\" {}");
    Plugins.configure(config, unused -> {});
    Loop loop = new Loop("warm-up", failure -> {});
    RequestServer.local(loop, "jolsrd-warm-up-" + ProcessHandle.current().pid(), Exchange::close)
        .close();
    Address loopback = Address.parse("127.0.0.1");
    // An old kernel refuses this to a user who is not root, which costs only a few classes.
    loop.call(
            () ->
                new OlsrSocket(
                    loop,
                    new OlsrSocket.Endpoint("lo", 1, loopback, loopback, 0, 0),
                    (source, packet) -> {}))
        .handle((socket, failure) -> true)
        .join();
    try (Rtnetlink kernel = new Rtnetlink(Family.IPV4)) {
      kernel.interfaces();
      kernel.routes(route -> true);
    }
    converse(config);
    System.exit(0);
  }

  /** Two nodes talk for a minute of virtual time. */
  private static void converse(Config config) {
    List<Map.Entry<Address, ByteBuffer>> air = new ArrayList<>();
    NodeEffects effects =
        new NodeEffects() {
          @Override
          public void send(MeshInterface via, ByteBuffer packet) {
            air.add(
                Map.entry(
                    via.address(), ByteBuffer.allocate(packet.remaining()).put(packet).flip()));
          }

          @Override
          public void order(String interfaceName, Order order) {}

          @Override
          public void setRoute(Route route) {
            RouteShape.of(config, route, 1, route.nextHop(), null);
          }

          @Override
          public void removeRoute(Prefix destination) {}
        };
    List<Node> nodes =
        List.of(
            new Node(config, new SplittableRandom(1), effects),
            new Node(config, new SplittableRandom(2), effects));
    nodes.forEach(
        node ->
            node.attach(
                0,
                new Attachment(
                    "lo", Address.ipv4(0x0A000001 + nodes.indexOf(node)), 1500, null, false)));
    for (long nanos = 0; nanos < 60 * SECOND; nanos += SECOND / 10) {
      for (Node node : nodes) {
        node.onDeadline(nanos);
        for (Map.Entry<Address, ByteBuffer> packet : List.copyOf(air)) {
          nodes
              .get(1 - nodes.indexOf(node))
              .onPacket(nanos, "lo", packet.getKey(), packet.getValue());
        }
        air.clear();
      }
    }
    nodes.get(0).snapshot(60 * SECOND);
  }
}
