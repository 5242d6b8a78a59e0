package org.jolsrd.daemon.node.internal.multicast;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jolsrd.olsr.internal.neighborhood.Adjacency;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * bmf without I/O: floods IPv4 multicast and broadcast packets along MPRs. It may change the
 * buffers that it is given, and keeps none of them. Not thread-safe.
 */
public final class BmfForwarder {
  /** As long as olsrd remembers a packet. */
  static final long HOLD_NANOS = 3 * SECOND;

  /** olsrd's bmf leaves this one alone too, beside its own and OLSR's. */
  private static final int RESERVED_PORT = 51698;

  /** Where packets go. They are valid only during the call. */
  public interface Outputs {
    /** Broadcasts the UDP payload if {@code neighbor} is null. */
    void toMesh(String interfaceName, @Nullable Address neighbor, ByteBuffer payload);

    void toLan(Lan lan, IpPacket packet);

    /** To the programs of this host. */
    void toHost(IpPacket packet);
  }

  private final BmfSettings settings;
  private final Outputs outputs;
  private final Consumer<Count> counts;
  private final PacketHistory seen;

  /** Apart from those seen, so that a selector's later copy is still relayed, as in RFC 3626. */
  private final PacketHistory relayed;

  private final ByteBuffer outgoing = ByteBuffer.allocate(BmfPacket.MAX_BYTES);
  private FanOut fanOut = new FanOut(List.of());
  private List<Lan> lans = List.of();
  private @Nullable Address hostBroadcast;

  public BmfForwarder(
      BmfSettings settings, RandomGenerator random, Outputs outputs, Consumer<Count> counts) {
    this.settings = settings;
    this.outputs = outputs;
    this.counts = counts;
    seen = new PacketHistory(HOLD_NANOS, random, () -> counts.accept(Count.FORGOTTEN));
    relayed = new PacketHistory(HOLD_NANOS, random, () -> {});
  }

  public void setNeighbors(List<Adjacency> neighbors) {
    fanOut = new FanOut(neighbors);
  }

  /** The broadcast address of the host's own device is null if there is no such device. */
  public void setInterfaces(List<Lan> lans, @Nullable Address hostBroadcast) {
    this.lans = List.copyOf(lans);
    this.hostBroadcast = hostBroadcast;
  }

  public void expire(long nowNanos) {
    seen.expire(nowNanos);
    relayed.expire(nowNanos);
  }

  /** A packet that a program of this host has sent. */
  public void onHostPacket(long nowNanos, ByteBuffer bytes) {
    IpPacket packet = decodeCaptured(bytes, hostBroadcast);
    if (packet != null) {
      capture(nowNanos, packet, true, null);
    }
  }

  public void onLanPacket(long nowNanos, Lan lan, ByteBuffer bytes) {
    IpPacket packet = decodeCaptured(bytes, lan.broadcast());
    if (packet != null) {
      capture(nowNanos, packet, true, lan);
    }
  }

  /** A plain packet that was heard on an OLSR interface with this broadcast address. */
  public void onMeshPacket(long nowNanos, Address broadcast, ByteBuffer bytes) {
    IpPacket packet = decodeCaptured(bytes, broadcast);
    // A fragment shows no port, and here it is most likely a piece of a neighbour's bmf packet.
    if (packet != null && !packet.isFragment()) {
      Adjacency sender = fanOut.neighbor(packet.source());
      capture(nowNanos, packet, sender == null || sender.selector(), null);
    }
  }

  /** The payload of a datagram to bmf's port. */
  public void onEncapsulated(long nowNanos, Address sender, ByteBuffer payload) {
    receive(nowNanos, sender, null, payload);
  }

  /** An IP packet to bmf's port on another node. */
  public void onOverheard(long nowNanos, ByteBuffer bytes) {
    try {
      IpPacket outer = IpPacket.decode(bytes);
      if (outer.isFragment()) {
        counts.accept(Count.OVERSIZED);
      } else if (outer.port() == BmfPacket.PORT) {
        receive(nowNanos, outer.source(), outer.destination(), outer.udpPayload());
      }
    } catch (MalformedException e) {
      counts.accept(Count.MALFORMED);
    }
  }

  /** Null for a packet that is not to be flooded. */
  private @Nullable IpPacket decodeCaptured(ByteBuffer bytes, @Nullable Address broadcast) {
    if (bytes.remaining() > BmfPacket.MAX_BYTES - BmfPacket.HEADER_BYTES) {
      counts.accept(Count.OVERSIZED);
      return null;
    }
    try {
      IpPacket packet = IpPacket.decode(bytes);
      Address destination = packet.destination();
      return packet.family() == Family.IPV4
              && isCarried(packet)
              && (destination.isMulticast()
                  || (settings.broadcasts() && destination.equals(broadcast)))
          ? packet
          : null;
    } catch (MalformedException e) {
      counts.accept(Count.MALFORMED);
      return null;
    }
  }

  /** olsrd's relays write their own address into a broadcast, so any but a group's means one. */
  private boolean isCarried(IpPacket packet) {
    int port = packet.port();
    return port != settings.olsrPort()
        && port != BmfPacket.PORT
        && port != RESERVED_PORT
        && (packet.destination().isMulticast()
            || packet.protocol() == IpPacket.UDP
            || packet.protocol() == IpPacket.ICMP);
  }

  private void capture(long nowNanos, IpPacket packet, boolean flood, @Nullable Lan from) {
    long fingerprint = packet.fingerprint();
    if (!seen.add(nowNanos, fingerprint)) {
      counts.accept(Count.DUPLICATES);
      return;
    }
    counts.accept(Count.CAPTURED);
    // The CRC comes first, since a stock node that captures the same packet finishes no checksum.
    BmfPacket.encode(packet, outgoing);
    packet.finishChecksum();
    if (flood) {
      relayed.add(nowNanos, fingerprint);
      outgoing.put(BmfPacket.HEADER_BYTES, packet.bytes(), 0, packet.length());
      relay(outgoing, packet.source(), null, null);
    }
    deliverToLans(packet, from);
  }

  private void receive(
      long nowNanos, Address sender, @Nullable Address addressee, ByteBuffer payload) {
    counts.accept(Count.RECEIVED);
    IpPacket packet;
    try {
      packet = BmfPacket.decode(payload);
    } catch (MalformedException e) {
      counts.accept(Count.MALFORMED);
      return;
    }
    Adjacency forwarder = fanOut.neighbor(sender);
    if (forwarder == null || !isCarried(packet)) {
      counts.accept(Count.REFUSED);
      return;
    }
    long fingerprint = packet.fingerprint();
    boolean isNew = seen.add(nowNanos, fingerprint);
    packet.finishChecksum();
    if (forwarder.selector() && relayed.add(nowNanos, fingerprint)) {
      relay(
          payload.slice().limit(BmfPacket.HEADER_BYTES + packet.length()),
          packet.source(),
          forwarder,
          addressee);
    }
    if (!isNew) {
      counts.accept(Count.DUPLICATES);
    } else if (!settings.broadcasts() && !packet.destination().isMulticast()) {
      counts.accept(Count.REFUSED);
    } else {
      if (hostBroadcast != null && readdress(packet, hostBroadcast)) {
        outputs.toHost(packet);
      }
      deliverToLans(packet, null);
    }
  }

  private void relay(
      ByteBuffer payload,
      Address source,
      @Nullable Adjacency forwarder,
      @Nullable Address addressee) {
    for (String via : fanOut.interfaces()) {
      List<Address> targets = fanOut.targets(via, source, forwarder, addressee);
      if (settings.promiscuous() && !targets.isEmpty()) {
        outputs.toMesh(via, targets.get(0), payload);
      } else if (targets.size() <= settings.fanOutLimit()) {
        targets.forEach(target -> outputs.toMesh(via, target, payload));
      } else {
        for (int i = 0; i < settings.broadcastCount(); i++) {
          outputs.toMesh(via, null, payload);
        }
      }
    }
  }

  private void deliverToLans(IpPacket packet, @Nullable Lan except) {
    for (Lan lan : lans) {
      if (!lan.equals(except) && readdress(packet, lan.broadcast())) {
        outputs.toLan(lan, packet);
      }
    }
  }

  /** Makes a broadcast one of another subnet, and tells whether the packet can go there. */
  private static boolean readdress(IpPacket packet, @Nullable Address broadcast) {
    if (packet.destination().isMulticast()) {
      return true;
    }
    if (broadcast != null) {
      packet.setDestination(broadcast);
    }
    return broadcast != null;
  }
}
