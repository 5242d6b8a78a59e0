package org.jolsrd.olsr.internal.emission;

import com.google.common.collect.Sets;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.FloodSaving;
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
  private final MessageTimer midTimer = new MessageTimer();
  private final MessageTimer hnaTimer = new MessageTimer();
  private final Repeats midRepeats;
  private final Repeats hnaRepeats;
  private final Retransmissions news = new Retransmissions();
  private final Retransmissions withdrawals = new Retransmissions();

  // What the mesh may believe of us, each until its last message runs out.
  private final Map<Prefix, Long> networks = new TreeMap<>();
  private final Map<Address, Long> aliases = new TreeMap<>();

  /** olsrd may keep an alias whose interface went down. One from before a restart is withdrawn. */
  private final Set<Address> inheritedAliases = new TreeSet<>();

  private boolean mustWithdraw;
  private boolean mustPrune;
  private boolean hasChanged;

  Announcer(LocalNode local, Originator originator) {
    midRepeats = new Repeats(local, FloodSaving.RARE_MIDS);
    hnaRepeats = new Repeats(local, FloodSaving.RARE_HNAS);
    this.local = local;
    this.originator = originator;
  }

  List<MessageTimer> timers() {
    return List.of(midTimer, hnaTimer);
  }

  void onChange() {
    midTimer.hasten();
    hnaTimer.hasten();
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
    state.networks().stream()
        .filter(this::isOurs)
        .forEach(each -> networks.put(each.item(), each.expiresNanos()));
    state.aliases().stream()
        .filter(this::isOurs)
        .forEach(each -> aliases.put(each.item(), each.expiresNanos()));
    inheritedAliases.addAll(aliases.keySet());
  }

  private boolean isOurs(Announced<?> announced) {
    return announced.originator().equals(local.mainAddress());
  }

  List<Announced<Prefix>> networks() {
    return announced(networks);
  }

  List<Announced<Address>> aliases() {
    return announced(aliases);
  }

  private <T> List<Announced<T>> announced(Map<T, Long> items) {
    return items.entrySet().stream()
        .map(each -> new Announced<>(local.mainAddress(), each.getKey(), each.getValue()))
        .toList();
  }

  /**
   * Sends what is due, and tells whether that was more than the periodic repeats.
   *
   * @param heard the usable neighbours that were heard since the last tick
   */
  boolean tick(long nowNanos, List<Address> heard, List<Tc.Entry> neighbors) {
    networks.values().removeIf(untilNanos -> untilNanos <= nowNanos);
    aliases.values().removeIf(untilNanos -> untilNanos <= nowNanos);
    inheritedAliases.retainAll(aliases.keySet());
    local.aliases().forEach(inheritedAliases::remove);
    boolean repeat = news.take(heard, neighbors) && !local.allNodesRepair(nowNanos);
    boolean isOwed = repeat || hasChanged;
    hasChanged = false;
    Timing mid = local.floodTiming(InterfaceSettings::mid);
    if (isDue(nowNanos, midTimer, midRepeats, mid) || isOwed || mustPrune) {
      // olsrd drops a withdrawn alias only at the next MID, so that one is sent even if it is
      // empty.
      List<ByteBuffer> bodies =
          local.aliases().isEmpty() && mustPrune ? List.of(EMPTY) : encodeAliases(local.aliases());
      mustPrune = false;
      originator.supersede(Message.MID, encodeAliases(List.copyOf(aliases.keySet())).size());
      midRepeats.onFlood(
          nowNanos,
          mid,
          originator.publish(nowNanos, Message.MID, mid.validityNanos(), bodies, EMPTY));
      local.aliases().forEach(alias -> aliases.put(alias, nowNanos + mid.validityNanos()));
    }
    Timing hna = local.floodTiming(InterfaceSettings::hna);
    if (isDue(nowNanos, hnaTimer, hnaRepeats, hna) || isOwed) {
      List<ByteBuffer> bodies = encodeNetworks(local.settings().networks(), false);
      // An empty record stays fresh for as long as a node that was cut off may hold the old one.
      originator.supersede(Message.HNA, encodeNetworks(networks.keySet(), false).size());
      hnaRepeats.onFlood(
          nowNanos,
          hna,
          originator.publish(nowNanos, Message.HNA, hna.validityNanos(), bodies, EMPTY));
      local
          .settings()
          .networks()
          .forEach(network -> networks.put(network, nowNanos + hna.validityNanos()));
    }
    boolean withdraw = withdrawals.take(heard, neighbors) || mustWithdraw;
    mustWithdraw = false;
    if (withdraw) {
      withdraw(
          nowNanos,
          Message.HNA,
          encodeNetworks(
              Sets.difference(networks.keySet(), Set.copyOf(local.settings().networks())), true));
      withdraw(nowNanos, Message.MID, encodeAliases(List.copyOf(inheritedAliases)));
      mustPrune = !inheritedAliases.isEmpty();
    }
    return repeat || withdraw;
  }

  private static boolean isDue(long nowNanos, MessageTimer timer, Repeats repeats, Timing timing) {
    return timer.take(nowNanos, timing.intervalNanos())
        && (!repeats.areRare(nowNanos, timing) || repeats.isDue(nowNanos));
  }

  void withdrawNetworks(long nowNanos) {
    withdraw(nowNanos, Message.HNA, encodeNetworks(networks.keySet(), true));
  }

  private void withdraw(long nowNanos, int type, List<ByteBuffer> bodies) {
    originator.flood(nowNanos, type, WITHDRAWN_NANOS, Message.MAX_TTL, bodies);
  }

  private List<ByteBuffer> encodeAliases(List<Address> addresses) {
    return new Mid(addresses).encode(local.family(), originator.maxFloodBodyBytes());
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
}
