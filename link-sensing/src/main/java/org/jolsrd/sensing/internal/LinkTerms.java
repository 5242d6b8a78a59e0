package org.jolsrd.sensing.internal;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.Presence;
import org.jspecify.annotations.Nullable;

/**
 * Agrees with the neighbours of one interface on fixed rates and on the cost of delay, by way of
 * the beacons' annex, so that one end's setting prices both directions. No I/O, no clock.
 */
public final class LinkTerms {
  /** A neighbour that is heard for so long without a beacon has gone back to olsrd. */
  private static final long LAPSE_NANOS = 30 * SECOND;

  /** Longer than it takes the entries of a full interface to have their turns twice. */
  private static final long ENTRY_NANOS = 180 * SECOND;

  /** An echo that takes longer is of a stamp from before a restart. */
  private static final int MAX_RTT_MICROS = 10_000_000;

  /**
   * What this node's file says of the interface.
   *
   * @param kbps or {@link Annex#NO_RATE}
   * @param curve null unless round trips are to be timed
   */
  public record Settings(
      int kbps, Map<Address, Integer> neighborKbps, RoundTrip.@Nullable Curve curve) {}

  private static final class Peer {
    long annexNanos;
    int interfaceKbps;
    Annex.@Nullable Entry entry;
    long entryNanos;
    OptionalInt stampMicros = OptionalInt.empty();
    @Nullable RoundTrip roundTrip;
  }

  private final NeighborManager neighbors;

  /** Only of those that the neighbour manager holds, which bounds it. */
  private final Map<Address, Peer> peers = new HashMap<>();

  private Settings settings;
  private int turn;

  public LinkTerms(NeighborManager neighbors, Settings settings) {
    this.neighbors = neighbors;
    this.settings = settings;
  }

  public void configure(Settings next) {
    settings = next;
    if (next.curve == null) {
      peers.values().forEach(peer -> peer.roundTrip = null);
    }
  }

  /**
   * Takes the annex of a beacon that the neighbour manager has seen.
   *
   * @param annex null for a beacon without one, which withdraws all that its sender has said
   */
  public void onBeacon(long nowNanos, Address self, Address source, @Nullable Annex annex) {
    if (annex == null || neighbors.presence(source) == null) {
      // The round trips stay: a beacon carries an annex only if it has something to echo.
      peers.computeIfPresent(source, (unused, old) -> withdrawn(nowNanos, old));
      return;
    }
    Peer peer = peers.computeIfAbsent(source, unused -> new Peer());
    peer.annexNanos = nowNanos;
    peer.interfaceKbps = annex.kbps();
    peer.stampMicros = annex.stampMicros();
    Annex.Entry ours =
        annex.entries().stream()
            .filter(each -> each.neighbor().equals(self))
            .findFirst()
            .orElse(null);
    if (ours != null || annex.complete() || nowNanos - peer.entryNanos > ENTRY_NANOS) {
      peer.entry = ours;
      peer.entryNanos = nowNanos;
    }
    if (ours != null && ours.echo() != null && settings.curve != null) {
      // Each difference is taken on one clock, so the two clocks need not agree.
      long rttMicros =
          (long) (micros(nowNanos) - ours.echo().stampMicros()) - ours.echo().heldMicros();
      if (Math.abs(rttMicros) <= MAX_RTT_MICROS) {
        peer.roundTrip = peer.roundTrip == null ? new RoundTrip() : peer.roundTrip;
        peer.roundTrip.onSample((int) Math.max(0, rttMicros));
      }
    }
  }

  private static @Nullable Peer withdrawn(long nowNanos, Peer peer) {
    peer.interfaceKbps = Annex.NO_RATE;
    peer.entry = null;
    peer.stampMicros = OptionalInt.empty();
    return nowNanos - peer.annexNanos > LAPSE_NANOS ? null : peer;
  }

  /** For the beacon that leaves now; null if there is nothing to say. */
  public @Nullable Annex nextAnnex(long nowNanos, Address self) {
    peers.entrySet().removeIf(each -> hasLapsed(each.getKey(), each.getValue()));
    List<Annex.Entry> all = new ArrayList<>();
    // Also those not heard yet, or the first beacon after a restart would withdraw their rates.
    Set<Address> concerned = new TreeSet<>(peers.keySet());
    settings.neighborKbps.keySet().stream()
        .filter(each -> each.family() == self.family())
        .forEach(concerned::add);
    for (Address neighbor : concerned) {
      Peer peer = peers.get(neighbor);
      int kbps = settings.neighborKbps.getOrDefault(neighbor, Annex.NO_RATE);
      Delay delay = measured(peer);
      if (kbps != Annex.NO_RATE
          || delay != null
          || (peer != null && peer.stampMicros.isPresent())) {
        all.add(new Annex.Entry(neighbor, kbps, delay, echo(nowNanos, peer)));
      }
    }
    if (all.isEmpty() && settings.kbps == Annex.NO_RATE && settings.curve == null) {
      return null;
    }
    int count = Math.min(all.size(), Annex.maxEntries(self.family()));
    List<Annex.Entry> sent = new ArrayList<>();
    while (sent.size() < count) {
      turn = (turn + 1) % all.size();
      sent.add(all.get(turn));
    }
    return new Annex(
        settings.kbps,
        settings.curve == null ? OptionalInt.empty() : OptionalInt.of(micros(nowNanos)),
        count == all.size(),
        sent);
  }

  private static Annex.@Nullable Echo echo(long nowNanos, @Nullable Peer peer) {
    return peer == null || peer.stampMicros.isEmpty() || nowNanos - peer.annexNanos > LAPSE_NANOS
        ? null
        : new Annex.Echo(peer.stampMicros.getAsInt(), micros(nowNanos - peer.annexNanos));
  }

  private boolean hasLapsed(Address neighbor, Peer peer) {
    Presence presence = neighbors.presence(neighbor);
    return presence == null || presence.heardNanos() - peer.annexNanos > LAPSE_NANOS;
  }

  /** The rate that this node's file gives the link, or {@link Annex#NO_RATE}. */
  public int ownKbps(Address neighbor) {
    return settings.neighborKbps.getOrDefault(neighbor, settings.kbps);
  }

  /** The rate that the neighbour's file gives it, or {@link Annex#NO_RATE}. */
  public int toldKbps(Address neighbor) {
    Peer peer = peers.get(neighbor);
    return peer == null
        ? Annex.NO_RATE
        : peer.entry != null && peer.entry.kbps() != Annex.NO_RATE
            ? peer.entry.kbps()
            : peer.interfaceKbps;
  }

  /** As this node measures it if its file asks for that, and otherwise as the neighbour does. */
  public @Nullable Delay delay(Address neighbor) {
    Peer peer = peers.get(neighbor);
    return settings.curve != null
        ? measured(peer)
        : peer == null || peer.entry == null ? null : peer.entry.delay();
  }

  private @Nullable Delay measured(@Nullable Peer peer) {
    return peer == null || peer.roundTrip == null || settings.curve == null
        ? null
        : peer.roundTrip.delay(settings.curve);
  }

  private static int micros(long nanos) {
    return (int) (nanos / 1000);
  }
}
