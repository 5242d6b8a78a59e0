package org.jolsrd.sensing;

import static org.jolsrd.olsr.Nanos.NEVER;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jolsrd.olsr.BeaconService;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.MacAddress;
import org.jspecify.annotations.Nullable;

/**
 * The neighbours of one interface, after the paper's Ppand. Any packet counts as a beacon, so stock
 * olsrd nodes are tracked too.
 */
public final class NeighborManager {
  /** A neighbour is forgotten after so many lost beacons in a row. */
  public static final int MAX_LOST_BEACONS = 50;

  static final int MAX_NEIGHBORS = 1024;

  private static final class Entry {
    long heardNanos;
    long helloNanos = NEVER;
    long beaconNanos = -1;
    long beaconIntervalNanos;
    @Nullable MacAddress announcedMac;
    @Nullable MacAddress formerMac;
    @Nullable MacAddress resolvedMac;
  }

  private final Map<Address, Entry> entries = new HashMap<>();

  public void onHeard(long nowNanos, Address neighbor, long helloNanos) {
    Entry entry = arrive(nowNanos, neighbor);
    if (entry != null) {
      entry.helloNanos = helloNanos;
    }
  }

  /** Tells whether a second station seems to use the address: their beacons take turns. */
  public boolean onBeacon(long nowNanos, Address neighbor, long intervalNanos, Beacon beacon) {
    Entry entry = arrive(nowNanos, neighbor);
    if (entry == null) {
      return false;
    }
    boolean changed = !Objects.equals(beacon.mac(), entry.announcedMac);
    boolean changedBack =
        changed
            && beacon.mac() != null
            && beacon.mac().equals(entry.formerMac)
            && nowNanos - entry.beaconNanos < BeaconService.INTERVAL_NANOS;
    entry.formerMac = changed ? entry.announcedMac : entry.formerMac;
    entry.beaconNanos = nowNanos;
    entry.beaconIntervalNanos = Math.max(BeaconService.INTERVAL_NANOS, intervalNanos);
    entry.announcedMac = beacon.mac();
    return changedBack;
  }

  /** What the kernel's neighbour table says, for neighbours that announce no MAC address. */
  public void onResolved(Address neighbor, MacAddress mac) {
    Entry entry = entries.get(neighbor);
    if (entry != null) {
      entry.resolvedMac = mac;
    }
  }

  public @Nullable MacAddress mac(Address neighbor) {
    Entry entry = entries.get(neighbor);
    return entry == null
        ? null
        : sendsBeacons(entry) && entry.announcedMac != null
            ? entry.announcedMac
            : entry.resolvedMac;
  }

  public boolean hasMac(MacAddress station) {
    return entries.keySet().stream().anyMatch(neighbor -> station.equals(mac(neighbor)));
  }

  /** Null for a neighbour that was never heard or has departed. */
  public @Nullable Presence presence(Address neighbor) {
    Entry entry = entries.get(neighbor);
    return entry == null ? null : presence(entry);
  }

  private static Presence presence(Entry entry) {
    return new Presence(
        entry.heardNanos,
        sendsBeacons(entry)
            ? Math.min(entry.helloNanos, entry.beaconIntervalNanos)
            : entry.helloNanos);
  }

  /** Packets that keep coming without a beacon mean that the neighbour went back to olsrd. */
  private static boolean sendsBeacons(Entry entry) {
    return entry.beaconNanos >= 0
        && entry.heardNanos - entry.beaconNanos <= 3 * BeaconService.INTERVAL_NANOS;
  }

  public Set<Address> neighbors() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  public void expire(long nowNanos) {
    entries.values().removeIf(entry -> presence(entry).lostNanos(MAX_LOST_BEACONS) <= nowNanos);
  }

  private @Nullable Entry arrive(long nowNanos, Address neighbor) {
    if (entries.size() >= MAX_NEIGHBORS && !entries.containsKey(neighbor)) {
      return null;
    }
    Entry entry = entries.computeIfAbsent(neighbor, unused -> new Entry());
    entry.heardNanos = nowNanos;
    return entry;
  }
}
