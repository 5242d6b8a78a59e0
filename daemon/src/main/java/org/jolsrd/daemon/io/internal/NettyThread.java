package org.jolsrd.daemon.io.internal;

import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;

/** Holds a loop's Netty thread here, so that Netty's types stay out of the public interface. */
public abstract class NettyThread {
  private final Poller poller = new Poller();
  private final SingleThreadIoEventLoop netty;

  protected NettyThread(String name) {
    netty =
        new SingleThreadIoEventLoop(null, new DefaultThreadFactory(name, true), executor -> poller);
  }

  /** Netty's view of the loops. */
  public static final class Netty {
    private Netty() {}

    public static SingleThreadIoEventLoop eventLoop(NettyThread loop) {
      return loop.netty;
    }

    public static Poller poller(NettyThread loop) {
      return loop.poller;
    }
  }
}
