package org.jolsrd.dlep.internal;

import java.nio.ByteBuffer;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/** What a {@link DlepClient} asks of the world. No method may call back into the client. */
public interface DlepEffects {
  /** Sends a datagram to a multicast group, at the well-known port. */
  void discover(Address group, ByteBuffer signal);

  /** Starts a TCP connection, which the number stands for from now on. */
  void connect(int connection, ConnectionPoint point);

  void send(int connection, ByteBuffer message);

  void close(int connection);

  /** Whether an address lies in a network of the session's interface. */
  boolean isOnLink(Address address);

  /** The MAC address of a radio to which a connection is open. */
  @Nullable MacAddress resolve(Address address);

  /** A session has begun or ended, or an attempt has failed for a new reason. */
  void onChange(Radio radio);

  /** A radio has lost a station, and no other radio has it. */
  void onDestinationDown(MacAddress mac);
}
