package org.jolsrd.olsr.internal.emission;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.olsr.BeaconService;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;

/** Decides when this node's own messages go out. */
public final class Emitter {
  private final LocalNode local;
  private final Neighborhood neighborhood;
  private final AdvertisedNeighborSet advertised;
  private final Originator originator;
  private final Announcer announcer;
  private final BeaconService beacons;
  private final Map<OlsrInterface, MessageTimer> helloTimers = new HashMap<>();
  private final Newcomers newcomers;
  private final TcSender tcs;
  private final MessageTimer beaconTimer = new MessageTimer();

  private long tickNanos;
  private long lastTickNanos;
  private boolean wasQuiet;

  public Emitter(
      LocalNode local,
      Neighborhood neighborhood,
      LinkStateDatabase database,
      Originator originator,
      BeaconService beacons) {
    this.local = local;
    this.neighborhood = neighborhood;
    this.advertised = new AdvertisedNeighborSet(local, local.random().nextInt(0x10000));
    this.beacons = beacons;
    this.originator = originator;
    announcer = new Announcer(local, originator);
    newcomers = new Newcomers(local, database);
    tcs =
        new TcSender(
            local, neighborhood, advertised, new LinkNews(local, database), newcomers, originator);
  }

  /** Carries on from an earlier process's numbers, and withdraws what only that one announced. */
  public void resume(long nowNanos, RouterMemory memory) {
    local.numbers().resumeAfter(memory.seqno());
    advertised.resumeAfter(memory.ansn());
    announcer.inherit(memory.state());
    if (!memory.links().isEmpty()) {
      newcomers.onResumed(nowNanos);
    }
  }

  /** What the mesh may believe of this node. */
  public List<Announced<Prefix>> networks() {
    return announcer.hna.announced();
  }

  public List<Announced<Address>> aliases() {
    return announcer.mid.announced();
  }

  public int ansn() {
    return advertised.ansn();
  }

  /** The neighbours in the latest TC, sorted. */
  public List<Tc.Entry> advertised() {
    return advertised.entries();
  }

  public long nextTickNanos() {
    return tickNanos;
  }

  /** Sends the periodic messages that are ready, together. Runs at least once a second. */
  public void tick(long nowNanos) {
    republish(nowNanos);
    neighborhood.selectMprs(nowNanos);
    boolean beaconReady = beaconTimer.take(nowNanos, BeaconService.INTERVAL_NANOS);
    for (OlsrInterface via : local.interfaces()) {
      if (helloTimer(via).take(nowNanos, via.settings().hello().intervalNanos())
          || via.owesHello()
          || (local.repairs() && neighborhood.needsMoreHellos(via))) {
        sendHello(nowNanos, via, neighborhood.hello(nowNanos, via));
      }
      ByteBuffer beacon = beaconReady ? beacons.nextBeacon(nowNanos, via.mesh()) : null;
      if (beacon != null) {
        via.queue(
            local.numbers().message(Message.BEACON, BeaconService.INTERVAL_NANOS, 1, beacon),
            nowNanos);
      }
    }
    sendTc(nowNanos, true);
    if (announcer.tick(nowNanos, neighborhood.heardSince(lastTickNanos), advertised.entries())) {
      advertised.onOtherNews(nowNanos);
    }
    lastTickNanos = nowNanos;
    scheduleTick(nowNanos);
  }

  /** For a node that has come and cannot ask, and in place of an earlier process's messages. */
  private void republish(long nowNanos) {
    boolean turnedLoud = wasQuiet && !local.allNodesRepair(nowNanos);
    wasQuiet = local.allNodesRepair(nowNanos);
    Set<Integer> disputed = originator.takeDisputedTypes();
    if (turnedLoud || disputed.contains(local.dialect().tcType())) {
      tcs.republish(nowNanos);
    }
    if (turnedLoud || disputed.contains(Message.MID) || disputed.contains(Message.HNA)) {
      announcer.onChange();
    }
  }

  /** Sends the HELLOs and the TC that have news which should not wait. */
  public void update(long nowNanos) {
    boolean sent = false;
    neighborhood.selectMprs(nowNanos);
    for (OlsrInterface via : local.interfaces()) {
      if (via.owesHello()) {
        helloTimer(via).restart(nowNanos, via.settings().hello().intervalNanos());
        sendHello(nowNanos, via, neighborhood.hello(nowNanos, via));
        sent = true;
      }
    }
    if (sendTc(nowNanos, false) || sent) {
      local.updates().charge(nowNanos);
    }
  }

  public void onInterfacesChanged(long nowNanos) {
    helloTimers.keySet().retainAll(local.interfaces());
    announcer.onChange();
    tickNanos = Math.min(tickNanos, local.updates().soon(nowNanos));
  }

  private MessageTimer helloTimer(OlsrInterface via) {
    return helloTimers.computeIfAbsent(via, unused -> new MessageTimer());
  }

  public void onSettingsChanged(long nowNanos, List<Prefix> oldNetworks) {
    if (!local.settings().networks().containsAll(oldNetworks)) {
      announcer.onNetworksWithdrawn();
    }
    onInterfacesChanged(nowNanos);
  }

  /** Ends one interface's links at the neighbours, at once. */
  public void leave(long nowNanos, OlsrInterface via) {
    sendHello(nowNanos, via, neighborhood.farewell(via));
    via.flush();
  }

  /** The TC goes first: once the HELLO has ended the links, nobody would relay it. */
  public void farewell(long nowNanos) {
    Tc tc = advertised.farewell();
    for (int copy = 0; copy < 2; copy++) {
      if (!tc.isWhole()) {
        // Only a farewell with borders takes the networks with it.
        announcer.withdrawNetworks(nowNanos);
      }
      tcs.farewell(nowNanos, tc);
      local.interfaces().forEach(via -> leave(nowNanos, via));
    }
  }

  /**
   * Says that the next HELLO and beacon will be late, so that the silence is not taken for loss.
   */
  public void announcePause(long nowNanos) {
    for (OlsrInterface via : local.interfaces()) {
      Timing usual = via.settings().hello();
      Hello hello = neighborhood.hello(nowNanos, via);
      Hello slow =
          new Hello(
              TimeByte.fromNanos(Math.max(Durations.PAUSE_INTERVAL_NANOS, usual.intervalNanos())),
              hello.willingness(),
              hello.entries());
      ByteBuffer beacon = beacons.nextBeacon(nowNanos, via.mesh());
      for (int copy = 0; copy < 2; copy++) {
        sendHello(
            nowNanos, via, slow, Math.max(Durations.PAUSE_VALIDITY_NANOS, usual.validityNanos()));
        if (beacon != null) {
          via.queue(
              local.numbers().message(Message.BEACON, Durations.PAUSE_INTERVAL_NANOS, 1, beacon),
              nowNanos);
        }
        via.flush();
      }
    }
  }

  private void sendHello(long nowNanos, OlsrInterface via, Hello hello) {
    sendHello(nowNanos, via, hello, via.settings().hello().validityNanos());
  }

  private void sendHello(long nowNanos, OlsrInterface via, Hello hello, long validityNanos) {
    via.oweHello(false);
    originator.hello(nowNanos, via, hello, validityNanos);
  }

  private boolean sendTc(long nowNanos, boolean isTick) {
    return tcs.send(
        nowNanos,
        isTick,
        revision -> {
          local.spf().requestRoutes(nowNanos);
          // Repair brings a neighbour what it lacks. Only the first must tell the mesh of us.
          if (!local.allNodesRepair(nowNanos)) {
            revision.cameUp().forEach(announcer::onNeighborUp);
          } else if (advertised.entries().isEmpty()) {
            announcer.onChange();
          }
        });
  }

  /** The shortest interval sets a jittered beat; other messages ride on it when they can. */
  private void scheduleTick(long nowNanos) {
    long beatNanos =
        Math.min(
            BeaconService.INTERVAL_NANOS, local.floodTiming(InterfaceSettings::tc).intervalNanos());
    beatNanos = Math.min(beatNanos, local.floodTiming(InterfaceSettings::hello).intervalNanos());
    tickNanos = nowNanos + beatNanos - local.random().nextLong(beatNanos / 4 + 1);
    for (MessageTimer timer :
        Iterables.concat(List.of(tcs.timer, beaconTimer), announcer.timers())) {
      // One that is overdue is being held back.
      tickNanos = timer.dueNanos() > nowNanos ? Math.min(tickNanos, timer.dueNanos()) : tickNanos;
    }
    for (OlsrInterface via : local.interfaces()) {
      tickNanos = Math.min(tickNanos, helloTimer(via).dueNanos());
    }
  }
}
