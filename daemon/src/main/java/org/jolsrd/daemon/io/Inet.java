package org.jolsrd.daemon.io;

import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.jolsrd.olsr.net.Address;

/** Converts addresses to and from Java's. */
final class Inet {
  private Inet() {}

  static InetSocketAddress socketAddress(Address address, int port) {
    try {
      return new InetSocketAddress(InetAddress.getByAddress(address.toBytes()), port);
    } catch (UnknownHostException e) {
      throw new AssertionError("an address has 4 or 16 bytes", e);
    }
  }

  static Address address(InetSocketAddress socket) {
    return Address.of(socket.getAddress().getAddress());
  }

  /** Throws the failure of an operation that Netty has finished. */
  static void check(ChannelFuture done) throws IOException {
    if (!done.awaitUninterruptibly().isSuccess()) {
      throw new IOException(
          String.valueOf(done.cause().getMessage()).replaceFirst("^.*failed[^:]*: ", ""),
          done.cause());
    }
  }
}
