package org.jolsrd.daemon.io.internal;

import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.unix.IntegerUnixChannelOption;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.jolsrd.olsr.net.Address;

/** Converts addresses to and from Java's. */
public final class Inet {
  public static final ChannelOption<Integer> IPV6_V6ONLY =
      new IntegerUnixChannelOption("IPV6_V6ONLY", /* level= */ 41, /* optname= */ 26);

  private Inet() {}

  public static InetSocketAddress socketAddress(Address address, int port) {
    try {
      return new InetSocketAddress(InetAddress.getByAddress(address.toBytes()), port);
    } catch (UnknownHostException e) {
      throw new AssertionError("an address has 4 or 16 bytes", e);
    }
  }

  public static Address address(InetSocketAddress socket) {
    return Address.of(socket.getAddress().getAddress());
  }

  /** Throws the failure of an operation that Netty has finished. */
  public static void check(ChannelFuture done) throws IOException {
    if (!done.awaitUninterruptibly().isSuccess()) {
      throw new IOException(
          String.valueOf(done.cause().getMessage()).replaceFirst("^.*failed[^:]*: ", ""),
          done.cause());
    }
  }
}
