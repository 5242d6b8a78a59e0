package org.jolsrd.olsr.internal.emission;

import com.google.common.collect.Sets;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Gateway;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Tc;

/** This node's MIDs and HNAs, and the withdrawal of what they no longer say. */
final class Announcer {
  /** What is left out of a message stays for minutes. What is sent with this validity ends now. */
  private static final long WITHDRAWN_NANOS = 1;

  private static final ByteBuffer EMPTY = ByteBuffer.allocate(0);

  private final LocalNode local;
  private final Originator originator;
  final Listing<Address> mid;
  final Listing<Prefix> hna;
  private final Retransmissions news = new Retransmissions();
  private final Retransmissions withdrawals = new Retransmissions();

  /** olsrd may keep an alias whose interface went down. One from before a restart is withdrawn. */
  private final Set<Address> inheritedAliases = new TreeSet<>();

  private boolean mustWithdraw;
  private boolean mustPrune;
  private boolean hasChanged;

  Announcer(LocalNode local, Originator originator) {
    this.local = local;
    this.originator = originator;
    mid = new Listing<>(Message.MID, Economy.RARE_MIDS);
    hna = new Listing<>(Message.HNA, Economy.RARE_HNAS);
  }

  List<MessageTimer> timers() {
    return List.of(mid.timer, hna.timer);
  }

  void onChange() {
    timers().forEach(MessageTimer::hasten);
    news.restart();
    hasChanged = true;
  }

  void onNetworksWithdrawn() {
    mustWithdraw = true;
    withdrawals.restart();
  }

  /** A neighbour is new, or back from a silence in which it may have erased what we said. */
  void onNeighborUp(Address neighbor) {
    news.restart(neighbor);
  }

  /** Takes on what an earlier process announced, so as to withdraw what this one does not. */
  void inherit(RestartState state) {
    hna.inherit(state.networks());
    mid.inherit(state.aliases());
    inheritedAliases.addAll(mid.believed.keySet());
  }

  /**
   * Sends what is due, and tells whether that was more than the periodic repeats.
   *
   * @param heard the usable neighbours that were heard since the last tick
   */
  boolean tick(long nowNanos, List<Address> heard, List<Tc.Entry> neighbors) {
    boolean repeat = news.take(heard, neighbors) && !local.allNodesRepair(nowNanos);
    boolean isOwed = repeat || hasChanged;
    hasChanged = false;
    mid.tick(
        nowNanos,
        InterfaceSettings::mid,
        isOwed || mustPrune,
        local.aliases(),
        this::encodeAliases);
    hna.tick(
        nowNanos,
        InterfaceSettings::hna,
        isOwed,
        local.settings().networks(),
        networks -> encodeNetworks(networks, false));
    mustPrune = false;
    inheritedAliases.retainAll(mid.believed.keySet());
    local.aliases().forEach(inheritedAliases::remove);
    boolean withdraw = withdrawals.take(heard, neighbors) || mustWithdraw;
    mustWithdraw = false;
    if (withdraw) {
      withdraw(
          nowNanos,
          Message.HNA,
          encodeNetworks(
              Sets.difference(hna.believed.keySet(), Set.copyOf(local.settings().networks())),
              true));
      withdraw(nowNanos, Message.MID, encodeAliases(inheritedAliases));
      mustPrune = !inheritedAliases.isEmpty();
    }
    return repeat || withdraw;
  }

  void withdrawNetworks(long nowNanos) {
    withdraw(nowNanos, Message.HNA, encodeNetworks(hna.believed.keySet(), true));
  }

  private void withdraw(long nowNanos, int type, List<ByteBuffer> bodies) {
    originator.flood(nowNanos, type, WITHDRAWN_NANOS, Message.MAX_TTL, bodies);
  }

  private List<ByteBuffer> encodeAliases(Collection<Address> addresses) {
    // olsrd drops a withdrawn alias only at the next MID, so that one is sent even if it is empty.
    return (addresses.isEmpty() && mustPrune)
        ? List.of(EMPTY)
        : new Mid(List.copyOf(addresses)).encode(local.family(), originator.maxFloodBodyBytes());
  }

  private List<ByteBuffer> encodeNetworks(Collection<Prefix> offered, boolean isWithdrawal) {
    Gateway configured = local.settings().uplink();
    if (configured != null && isWithdrawal) {
      // An IPv6 olsrd keeps a gateway whose HNA has run out, but not one without speed.
      configured = configured.withSpeeds(0, 0);
    }
    Gateway uplink = configured == null ? null : configured.offering(offered);
    Hna hna =
        new Hna(
            offered.stream()
                .map(network -> uplink == null ? Hna.Entry.of(network) : uplink.entry(network))
                .toList());
    return hna.encode(local.family(), originator.maxFloodBodyBytes());
  }

  /** The MID or the HNA. */
  final class Listing<T extends Comparable<T>> {
    final MessageTimer timer = new MessageTimer();

    /** What the mesh may believe of us, each until its last message runs out. */
    final Map<T, Long> believed = new TreeMap<>();

    private final int type;
    private final Repeats repeats;

    Listing(int type, Economy economy) {
      this.type = type;
      repeats = new Repeats(local, economy);
    }

    void inherit(List<Announced<T>> all) {
      all.stream()
          .filter(each -> each.originator().equals(local.mainAddress()))
          .forEach(each -> believed.put(each.item(), each.expiresNanos()));
    }

    List<Announced<T>> announced() {
      return believed.entrySet().stream()
          .map(each -> new Announced<>(local.mainAddress(), each.getKey(), each.getValue()))
          .toList();
    }

    void tick(
        long nowNanos,
        Function<InterfaceSettings, Timing> kind,
        boolean isOwed,
        List<T> items,
        Function<Collection<T>, List<ByteBuffer>> encode) {
      believed.values().removeIf(untilNanos -> untilNanos <= nowNanos);
      Timing timing = local.floodTiming(kind);
      if ((timer.take(nowNanos, timing.intervalNanos())
              && (!repeats.areRare(nowNanos, timing) || repeats.isDue(nowNanos)))
          || isOwed) {
        // An empty record stays fresh for as long as a node that was cut off may hold the old one.
        originator.supersede(type, encode.apply(believed.keySet()).size());
        boolean isRepairable =
            originator.publish(nowNanos, type, timing.validityNanos(), encode.apply(items), EMPTY);
        repeats.onFlood(nowNanos, timing, isRepairable);
        items.forEach(item -> believed.put(item, nowNanos + timing.validityNanos()));
      }
    }
  }
}
