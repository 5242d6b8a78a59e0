package org.jolsrd.netlink.internal;

import java.io.Closeable;
import java.io.IOException;

/** A descriptor that carries users' packets. It never blocks, and is for one thread. */
public interface DataPort extends Closeable {
  /** A packet that is longer than this is read as a part of this length. */
  int MAX_BYTES = 2112;

  /** What one call reads at most, so that a flood on one port does not starve the others. */
  int MAX_READS = 64;

  /** For a socket. The kernel doubles it, and then holds about 450 full packets. */
  int RECEIVE_BUFFER_BYTES = 512 * 1024;

  int fd();

  /** How many packets the kernel has dropped because we did not read them in time. */
  long drops() throws IOException;

  @Override
  void close();
}
