package org.jolsrd.daemon.kernel.internal.gateway;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.io.internal.UdpPort;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.internal.Peer;
import org.jolsrd.netlink.internal.Socket;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;

/** Pings gateways through tunnels that it only pretends to have, so a trial moves no traffic. */
final class TunnelEcho implements Closeable {
  private static final int AF_INET = 2;
  private static final int AF_INET6 = 10;
  private static final int SOCK_RAW = 3;
  private static final int IPPROTO_RAW = 255;
  private static final int MAX_REPLY_BYTES = 128;

  private final EchoPackets packets;
  private final Socket out;
  private final UdpPort in;

  /** Needs CAP_NET_RAW. */
  TunnelEcho(Loop loop, Family family, Consumer<Address> onAnswer) throws IOException {
    packets = new EchoPackets(family, ThreadLocalRandom.current().nextLong());
    int domain = family == Family.IPV4 ? AF_INET : AF_INET6;
    out = Socket.open(domain, SOCK_RAW, IPPROTO_RAW);
    try {
      in =
          new UdpPort(
              loop,
              Socket.open(domain, SOCK_RAW, packets.icmpProtocol()),
              MAX_REPLY_BYTES,
              datagram -> {
                if (packets.answersTunnelled(datagram.payload())) {
                  onAnswer.accept(datagram.sender().address());
                }
              },
              TunnelEcho::onError);
    } catch (IOException e) {
      out.close();
      throw e;
    }
  }

  void send(Address main, Address gateway) {
    try {
      // A stateful firewall on this node lets a reply in only if it has seen a request go out.
      out.send(ByteBuffer.wrap(packets.bare(main, gateway)), new Peer(gateway, 0));
      out.send(ByteBuffer.wrap(packets.tunnelled(main, gateway)), new Peer(gateway, 0));
    } catch (IOException e) {
      onError(e);
    }
  }

  /** An echo that cannot leave is one that is not answered. */
  private static void onError(IOException cause) {
    Log.debug("SmartGateway: {}", Text.cause(cause));
  }

  @Override
  public void close() {
    in.close();
    out.close();
  }
}
