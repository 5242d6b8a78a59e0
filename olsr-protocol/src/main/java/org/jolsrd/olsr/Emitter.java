package org.jolsrd.olsr;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Hna;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Mid;
import org.jolsrd.olsr.wire.Packet;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.olsr.wire.Tc;
import org.jolsrd.olsr.wire.TimeByte;

/** Decides when this node's own messages go out, and numbers them. */
final class Emitter {
  private final LocalNode local;
  private final HelloBuilder hellos;
  private final MprSelector mprs;
  private final Advertisement advertisement;
  private final BeaconService beacons;
  private final Agenda agenda;
  private final RandomGenerator random;
  private final Cadence tcCadence = new Cadence();
  private final Cadence midCadence = new Cadence();
  private final Cadence hnaCadence = new Cadence();
  private final Cadence beaconCadence = new Cadence();
  private long tickNanos;
  private int seqno;

  Emitter(
      LocalNode local,
      HelloBuilder hellos,
      MprSelector mprs,
      Advertisement advertisement,
      BeaconService beacons,
      Agenda agenda,
      RandomGenerator random) {
    this.local = local;
    this.hellos = hellos;
    this.mprs = mprs;
    this.advertisement = advertisement;
    this.beacons = beacons;
    this.agenda = agenda;
    this.random = random;
    this.seqno = random.nextInt(0x10000);
  }

  long nextTickNanos() {
    return tickNanos;
  }

  /** Sends the periodic messages that are ready, together. Runs at least once a second. */
  void tick(long nowNanos) {
    mprs.select();
    boolean beaconReady = beaconCadence.take(nowNanos, BeaconService.INTERVAL_NANOS);
    for (Port port : local.ports) {
      if (port.helloCadence.take(nowNanos, port.settings().hello().intervalNanos())
          || port.helloOwed) {
        sendHello(nowNanos, port, hellos.hello(port));
      }
      ByteBuffer beacon = beaconReady ? beacons.nextBeacon(nowNanos, port.mesh) : null;
      if (beacon != null) {
        port.queue(message(Message.BEACON, BeaconService.INTERVAL_NANOS, 1, beacon), nowNanos);
      }
    }
    Timing tc = local.floodTiming(InterfaceSettings::tc);
    if (tcCadence.take(nowNanos, tc.intervalNanos())) {
      sendTc(nowNanos, tc);
    }
    sendAnnouncements(nowNanos);
    scheduleTick(nowNanos);
  }

  /** Sends the HELLOs and the TC that have news which should not wait. */
  void update(long nowNanos) {
    boolean sent = false;
    mprs.select();
    for (Port port : local.ports) {
      if (port.helloOwed) {
        port.helloCadence.restart(nowNanos, port.settings().hello().intervalNanos());
        sendHello(nowNanos, port, hellos.hello(port));
        sent = true;
      }
    }
    if (advertisement.isUrgent()) {
      sendTc(nowNanos, local.floodTiming(InterfaceSettings::tc));
      sent = true;
    }
    if (sent) {
      agenda.chargeUpdate(nowNanos);
    }
  }

  void onInterfacesChanged(long nowNanos) {
    midCadence.hasten();
    tickNanos = Math.min(tickNanos, agenda.soon(nowNanos));
  }

  /** The TC goes first: once the HELLO has ended the links, nobody would relay it. */
  void farewell(long nowNanos) {
    Tc tc = advertisement.farewell();
    for (int copy = 0; copy < 2; copy++) {
      flood(
          nowNanos,
          local.dialect().tcType(),
          local.floodTiming(InterfaceSettings::tc),
          Message.MAX_TTL,
          List.of(tc.encode(local.family(), local.dialect())));
      for (Port port : local.ports) {
        sendHello(nowNanos, port, hellos.farewell(port));
        port.flush();
      }
    }
  }

  private void sendHello(long nowNanos, Port port, Hello hello) {
    port.helloOwed = false;
    for (ByteBuffer body : hello.encode(local.family(), local.dialect(), port.maxOwnBodyBytes())) {
      port.queue(
          message(local.dialect().helloType(), port.settings().hello().validityNanos(), 1, body),
          nowNanos);
    }
  }

  private void sendTc(long nowNanos, Timing timing) {
    Advertisement.News news = advertisement.revise(nowNanos, timing);
    if (news != Advertisement.News.NONE) {
      agenda.requestRoutes(nowNanos);
    }
    if (news == Advertisement.News.NEW_NEIGHBOR) {
      midCadence.hasten();
      hnaCadence.hasten();
    }
    Tc tc = advertisement.tc(nowNanos);
    if (tc != null) {
      List<ByteBuffer> bodies =
          tc.split(local.family(), local.dialect(), maxFloodBodyBytes()).stream()
              .map(part -> part.encode(local.family(), local.dialect()))
              .toList();
      flood(
          nowNanos,
          local.dialect().tcType(),
          timing,
          advertisement.nextTtl(nowNanos, timing),
          bodies);
    }
  }

  private void sendAnnouncements(long nowNanos) {
    Timing mid = local.floodTiming(InterfaceSettings::mid);
    if (midCadence.take(nowNanos, mid.intervalNanos())) {
      flood(
          nowNanos,
          Message.MID,
          mid,
          Message.MAX_TTL,
          new Mid(local.aliases()).encode(local.family(), maxFloodBodyBytes()));
    }
    Timing hna = local.floodTiming(InterfaceSettings::hna);
    if (hnaCadence.take(nowNanos, hna.intervalNanos())) {
      Hna networks = new Hna(local.settings.networks().stream().map(Hna.Entry::of).toList());
      flood(
          nowNanos,
          Message.HNA,
          hna,
          Message.MAX_TTL,
          networks.encode(local.family(), maxFloodBodyBytes()));
    }
  }

  /** The shortest interval sets a jittered beat; other messages ride on it when they can. */
  private void scheduleTick(long nowNanos) {
    long beatNanos =
        Math.min(
            BeaconService.INTERVAL_NANOS, local.floodTiming(InterfaceSettings::tc).intervalNanos());
    beatNanos = Math.min(beatNanos, local.floodTiming(InterfaceSettings::hello).intervalNanos());
    tickNanos = nowNanos + beatNanos - random.nextLong(beatNanos / 4 + 1);
    for (Cadence cadence : List.of(tcCadence, midCadence, hnaCadence, beaconCadence)) {
      tickNanos = Math.min(tickNanos, cadence.dueNanos());
    }
    for (Port port : local.ports) {
      tickNanos = Math.min(tickNanos, port.helloCadence.dueNanos());
    }
  }

  private int maxFloodBodyBytes() {
    return local.ports.stream().mapToInt(Port::maxOwnBodyBytes).min().orElse(Packet.MAX_BYTES);
  }

  private void flood(long nowNanos, int type, Timing timing, int ttl, List<ByteBuffer> bodies) {
    for (ByteBuffer body : bodies) {
      Message message = message(type, timing.validityNanos(), ttl, body);
      local.ports.forEach(port -> port.queue(message, nowNanos));
    }
  }

  private Message message(int type, long validityNanos, int ttl, ByteBuffer body) {
    seqno = SequenceNumbers.next(seqno);
    return new Message(
        type, TimeByte.fromNanos(validityNanos), local.mainAddress, ttl, 0, seqno, body);
  }
}
