package org.jolsrd.olsr.internal.emission;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.Timing;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.Economy;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;

/**
 * Sends this node's TCs, and decides how far each travels. Where neighbours repair each other, what
 * a TC says changes only in one that goes to the whole mesh, so that all views can agree.
 */
final class TcSender {
  /** olsrd prices a new edge only from the second TC that lists it; one more allows for a loss. */
  static final int FLOODS_AFTER_NEWS = 3;

  private final LocalNode local;
  private final Neighborhood neighborhood;
  private final AdvertisedNeighborSet advertised;
  private final LinkNews news;
  private final Originator originator;
  private final Repeats repeats;
  private final FishEye fishEye;
  private final Newcomers newcomers;
  final MessageTimer timer = new MessageTimer();
  private final MessageTimer legacyTimer = new MessageTimer();
  private int floodsOwed;
  private long patienceNanos = Durations.FIRST_PATIENCE_NANOS;
  private long driftDueNanos;
  private long costsAllowedNanos;

  TcSender(
      LocalNode local,
      Neighborhood neighborhood,
      AdvertisedNeighborSet advertised,
      LinkNews news,
      Newcomers newcomers,
      Originator originator) {
    this.local = local;
    this.neighborhood = neighborhood;
    this.advertised = advertised;
    this.news = news;
    this.originator = originator;
    repeats = new Repeats(local, Economy.RARE_TCS);
    fishEye = new FishEye(local);
    this.newcomers = newcomers;
  }

  /** The mesh may not have our latest TC. */
  void republish(long nowNanos) {
    oweFloods(nowNanos);
    timer.hasten();
  }

  private void oweFloods(long nowNanos) {
    floodsOwed = local.allNodesRepair(nowNanos) ? 1 : FLOODS_AFTER_NEWS;
  }

  /**
   * Sends a TC if there is urgent news, or at a tick if one is due. Tells whether it did.
   *
   * @param onChange gets what was revised, if the TC says something new
   */
  boolean send(long nowNanos, boolean isTick, Consumer<LinkNews.Revision> onChange) {
    if (neighborhood.isResuming(nowNanos)) {
      return false;
    }
    Timing timing = local.floodTiming(InterfaceSettings::tc);
    List<Tc.Entry> measured = neighborhood.tcEntries();
    if (newcomers.update(nowNanos, !measured.isEmpty())) {
      republish(nowNanos);
    }
    LinkNews.Revision revision =
        news.revise(
            nowNanos, advertised.entries(), newcomers.surchargeNewNeighbors(nowNanos, measured));
    LinkNews.Kind kind = revision.kind();
    if (!(isTick && timer.take(nowNanos, timing.intervalNanos())) && !kind.isUrgent()) {
      return false;
    }
    if (kind.isUrgent()) {
      oweFloods(nowNanos);
    }
    int ttl = floodsOwed > 0 ? Message.MAX_TTL : ttl(nowNanos, timing, kind);
    floodsOwed = Math.max(0, floodsOwed - 1);
    if (floodsOwed > 0) {
      timer.hasten();
    }
    if (kind != LinkNews.Kind.NONE && (ttl == Message.MAX_TTL || !local.repairs())) {
      onChange.accept(revision);
      advertised.replace(nowNanos, timing, revision.entries());
      news.onAdvertised(nowNanos, revision);
      pace(nowNanos, timing, kind);
    }
    Tc tc = advertised.tc(nowNanos);
    send(
        nowNanos,
        timing,
        ttl,
        tc == null
            ? List.of()
            : newcomers
                .surchargeOwnLinks(tc)
                .split(local.family(), local.dialect(), originator.maxFloodBodyBytes()));
    return true;
  }

  private int ttl(long nowNanos, Timing timing, LinkNews.Kind kind) {
    if (local.repairs() && kind == LinkNews.Kind.COSTS && nowNanos >= costsAllowedNanos) {
      return Message.MAX_TTL;
    }
    if (repeats.areRare(nowNanos, timing)) {
      boolean isDue =
          repeats.isDue(nowNanos) || (kind == LinkNews.Kind.DRIFT && nowNanos >= driftDueNanos);
      return isDue ? Message.MAX_TTL : 1;
    }
    if (!local.allows(Economy.RARE_TCS)) {
      return fishEye.nextTtl(nowNanos, timing);
    }
    Timing legacy =
        new Timing(
            Math.min(
                Durations.LEGACY_INTERVAL_NANOS,
                Math.max(timing.intervalNanos(), timing.validityNanos() / 6)),
            timing.validityNanos());
    return legacyTimer.take(nowNanos, legacy.intervalNanos())
        ? fishEye.nextTtl(nowNanos, legacy)
        : 1;
  }

  private void pace(long nowNanos, Timing timing, LinkNews.Kind kind) {
    if (kind == LinkNews.Kind.NEW_NEIGHBOR) {
      patienceNanos = Durations.FIRST_PATIENCE_NANOS;
    } else if (kind == LinkNews.Kind.DRIFT) {
      patienceNanos = Math.min(2 * patienceNanos, timing.validityNanos());
    }
    driftDueNanos = nowNanos + patienceNanos;
    costsAllowedNanos =
        nowNanos
            + (kind == LinkNews.Kind.NEW_NEIGHBOR
                ? Durations.NEW_LINK_NANOS
                : Durations.COSTS_APART_NANOS);
  }

  /** Takes this node out of everyone's tables. */
  void farewell(long nowNanos, Tc tc) {
    send(nowNanos, local.floodTiming(InterfaceSettings::tc), Message.MAX_TTL, List.of(tc));
  }

  private void send(long nowNanos, Timing timing, int ttl, List<Tc> parts) {
    List<ByteBuffer> bodies = parts.stream().map(this::encode).toList();
    int type = local.dialect().tcType();
    if (ttl < Message.MAX_TTL) {
      originator.flood(nowNanos, type, timing.validityNanos(), ttl, bodies);
      return;
    }
    ByteBuffer empty = encode(new Tc(advertised.ansn(), Tc.NO_BORDER, Tc.NO_BORDER, List.of()));
    repeats.onFlood(
        nowNanos,
        timing,
        originator.publish(nowNanos, type, timing.validityNanos(), bodies, empty));
    if (!bodies.isEmpty()) {
      fishEye.onFullFlood(nowNanos);
    }
  }

  private ByteBuffer encode(Tc tc) {
    return tc.encode(local.family(), local.dialect());
  }
}
