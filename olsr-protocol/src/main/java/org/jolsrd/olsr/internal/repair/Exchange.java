package org.jolsrd.olsr.internal.repair;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.internal.topology.LinkStateRecord;
import org.jolsrd.olsr.internal.topology.RecordStore;
import org.jolsrd.olsr.internal.topology.Slot;
import org.jolsrd.olsr.internal.topology.Span;
import org.jolsrd.olsr.internal.topology.Version;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** Finds the records in which this node and one neighbour differ, and hands them over. */
final class Exchange {
  private static final int MAX_RECENT = 2;
  private static final int MAX_INVENTORIES = 8;

  /** Less than a socket holds. The rest follows after a pause, if the neighbour asks again. */
  private static final int MAX_ANSWER_BYTES = 40_000;

  /** A train of packets that falls into one outage makes a link look far worse than it is. */
  private static final int MAX_LOSSY_ANSWER_BYTES = 1000;

  private final LocalNode local;
  private final LinkStateDatabase database;
  private final RecordStore store;
  private final Outbox outbox;

  /** The slots in this node's name of which a neighbour holds something else, and its number. */
  final Map<Slot, Integer> disputes = new TreeMap<>();

  private @Nullable Address partner;
  private long partnerUntilNanos;

  Exchange(LocalNode local, LinkStateDatabase database) {
    this.local = local;
    this.database = database;
    this.store = database.records();
    outbox = new Outbox(local, store);
  }

  void open(long nowNanos, Peer peer, long latestNanos) {
    local.count(Counter.REPAIRS_OPENED);
    outbox.send(
        nowNanos,
        peer,
        Buckets.TYPE,
        Buckets.of(peer.address(), store, peer.via().maxOwnBodyBytes()).encode(),
        latestNanos);
  }

  void onBuckets(long nowNanos, Peer peer, Buckets buckets) {
    List<Span> spans = buckets.differences(store);
    List<LinkStateRecord> recent =
        spans.stream()
            .flatMap(span -> store.in(span).stream())
            .filter(LinkStateRecord::isFresh)
            .filter(record -> nowNanos - record.version().bornNanos() < Durations.RECENT_NANOS)
            .limit(MAX_RECENT + 1)
            .toList();
    if (recent.size() <= MAX_RECENT) {
      replay(nowNanos, peer, recent);
    }
    ask(nowNanos, peer, spans, false);
  }

  void onInventory(long nowNanos, Peer peer, Inventory inventory) {
    List<LinkStateRecord> better = new ArrayList<>();
    List<Span> lacking = new ArrayList<>();
    int room = peer.isLossy() ? MAX_LOSSY_ANSWER_BYTES : MAX_ANSWER_BYTES;
    for (Inventory.Section section : inventory.sections()) {
      Map<Slot, Inventory.Item> theirs = new HashMap<>();
      section.items().forEach(item -> theirs.put(item.slot(), item));
      for (Iterator<LinkStateRecord> own = store.in(section.span()).iterator();
          room > 0 && own.hasNext(); ) {
        LinkStateRecord record = own.next();
        Inventory.Item item = theirs.get(record.slot());
        Inventory.Item ours = Inventory.Item.of(record);
        if (record.isFresh() && ours.improves(item)) {
          better.add(record);
          room -= Replay.bytes(record);
        } else if (item != null && item.hash() == 0 && ours.hash() != 0) {
          // It has aged or was contradicted. That spreads to its originator, who floods anew.
          database.outdate(record);
          if (!record.isEmpty()) {
            dispute(item.slot(), item.version());
          }
        }
      }
      if (section.items().stream().anyMatch(this::isWanted)) {
        lacking.add(section.span());
      }
    }
    replay(nowNanos, peer, better);
    if (room <= 0) {
      peer.via().flush();
      open(nowNanos, peer, nowNanos + Durations.ANSWERS_APART_NANOS);
    } else if (!inventory.isReply()) {
      ask(nowNanos, peer, lacking, true);
    }
  }

  private void dispute(Slot slot, Version theirs) {
    if (slot.originator().equals(local.mainAddress())) {
      disputes.put(slot, theirs.seqno());
    }
  }

  private boolean isWanted(Inventory.Item theirs) {
    LinkStateRecord own = store.get(theirs.slot());
    return theirs.hash() != 0 && theirs.improves(own == null ? null : Inventory.Item.of(own));
  }

  /**
   * Takes records, whoever asked for them, and tells whether any was new. A relay hands those on,
   * since the nodes behind it have missed them too.
   */
  boolean onReplay(long nowNanos, Peer from, boolean relays, List<LinkStateRecord> replayed)
      throws MalformedException {
    List<LinkStateRecord> taken = new ArrayList<>();
    for (LinkStateRecord record : replayed) {
      if (!store.wants(nowNanos, record) || !store.hasRoom(record)) {
        continue;
      }
      dispute(record.slot(), record.version());
      if (local.isForeign(record.slot().originator())
          && database.install(nowNanos, from.via().mesh(), record)) {
        local.count(Counter.RECORDS_REPAIRED);
        taken.add(record);
      }
    }
    for (OlsrInterface via : local.interfaces()) {
      if (relays && via.relaysFrom(from.via())) {
        replay(nowNanos, new Peer(via, from.address(), 1), taken);
      }
    }
    return !taken.isEmpty();
  }

  void ask(long nowNanos, Peer peer, List<Span> spans, boolean isReply) {
    if (spans.isEmpty() || (nowNanos < partnerUntilNanos && !peer.address().equals(partner))) {
      return;
    }
    partner = peer.address();
    partnerUntilNanos = nowNanos + Durations.PARTNER_NANOS;
    for (Inventory inventory :
        Inventory.list(
            peer.address(),
            isReply,
            store,
            spans,
            peer.via().maxOwnBodyBytes(),
            peer.isLossy() ? 1 : MAX_INVENTORIES)) {
      outbox.send(
          nowNanos,
          peer,
          Inventory.TYPE,
          inventory.encode(nowNanos),
          local.updates().soon(nowNanos));
    }
  }

  private void replay(long nowNanos, Peer peer, List<LinkStateRecord> chosen) {
    for (ByteBuffer body : Replay.encode(nowNanos, chosen, peer.via().maxOwnBodyBytes())) {
      outbox.send(nowNanos, peer, Replay.TYPE, body, local.updates().soon(nowNanos));
    }
  }
}
