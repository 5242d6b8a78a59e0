package org.jolsrd.olsr.internal.repair;

import static org.jolsrd.olsr.Nanos.SECOND;

import com.google.common.collect.ImmutableMap;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.InterfaceSettings;
import org.jolsrd.olsr.internal.local.Durations;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.neighborhood.Neighborhood;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.internal.topology.RecordStore;
import org.jolsrd.olsr.internal.topology.Slot;
import org.jolsrd.olsr.internal.topology.Span;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jspecify.annotations.Nullable;

/** Compares this node's digest with its neighbours', and has an exchange mend what differs. */
public final class Repair {
  /** When a neighbour whose view differs may be asked again. */
  private record Retry(long waitNanos, long dueNanos) {}

  private record Heard(Address originator, int seqno) {}

  private final LocalNode local;
  private final LinkStateDatabase database;
  private final RecordStore store;
  private final Exchange exchange;
  private final Map<Address, Retry> retries = new HashMap<>();
  private final Map<OlsrInterface, Integer> toldDigests = new HashMap<>();
  private long nextOpeningNanos;
  private @Nullable Heard lastHeard;

  public Repair(LocalNode local, LinkStateDatabase database) {
    this.local = local;
    this.database = database;
    this.store = database.records();
    exchange = new Exchange(local, database);
  }

  public static boolean concerns(Message message) {
    return message.type() >= Summary.TYPE
        && message.type() <= Replay.TYPE
        && message.ttl() == 1
        && message.hops() == 0;
  }

  /** Whether a message is a node's own summary, and not one that olsrd has copied. */
  public static boolean isSummary(Message message, Address node) {
    return message.type() == Summary.TYPE && concerns(message) && message.originator().equals(node);
  }

  /** The slots of ours that have been disputed since the last call, with the mesh's numbers. */
  public Map<Slot, Integer> takeDisputes() {
    Map<Slot, Integer> taken = ImmutableMap.copyOf(exchange.disputes);
    exchange.disputes.clear();
    return taken;
  }

  /** A silent interface hands on no other node's messages, by repair either. */
  private boolean runsOn(OlsrInterface via) {
    return local.repairs() && via.settings().mode() != InterfaceSettings.Mode.SILENT;
  }

  /** What a HELLO must leave free in its packet. */
  public int summaryBytes(OlsrInterface via) {
    return runsOn(via) ? Message.headerBytes(local.family()) + Summary.BYTES : 0;
  }

  public void summarize(long nowNanos, OlsrInterface via) {
    if (runsOn(via)) {
      toldDigests.put(via, store.digest());
      Summary summary = new Summary(local.legacy().secondsLeft(nowNanos), store.digest());
      via.queue(local.numbers().message(Summary.TYPE, SECOND, 1, summary.encode()), nowNanos);
    }
  }

  /** Tells of a change without waiting for a HELLO, so that a lost flood is soon missed. */
  public void tick(long nowNanos) {
    retries.values().removeIf(retry -> nowNanos - retry.dueNanos > Durations.LAST_RETRY_NANOS);
    toldDigests.keySet().retainAll(local.interfaces());
    for (OlsrInterface via : local.interfaces()) {
      if (toldDigests.getOrDefault(via, 0) != store.digest()) {
        summarize(nowNanos, via);
      }
    }
  }

  /** A symmetric neighbour's HELLO came without a summary. */
  public void onLegacyNeighbor(long nowNanos) {
    onLegacyNode(nowNanos, Durations.LEGACY_HOLD_SECONDS);
  }

  private void onLegacyNode(long nowNanos, int seconds) {
    if (local.legacy().extend(nowNanos, seconds) && local.repairs()) {
      local.oweHellos();
      local.updates().request(nowNanos);
    }
  }

  /** Takes a message that {@link #concerns} this class, straight from a symmetric neighbour. */
  public void receive(long nowNanos, Neighborhood.Sender sender, Message message)
      throws MalformedException {
    // Not by the link that it came over, which may work in that direction alone.
    Peer peer =
        Peer.of(sender.via(), sender.mainAddress(), sender.estimator().reception().orElse(1));
    try {
      if (message.type() == Summary.TYPE) {
        onSummary(nowNanos, peer, Summary.decode(message.body().slice()));
      } else if (runsOn(peer.via()) && !isCopy(message)) {
        onExchange(nowNanos, peer, sender.selector(), message.type(), message.body().slice());
      }
    } catch (BufferUnderflowException e) {
      throw new MalformedException("a repair message that ends too soon");
    }
  }

  /** Copies follow each other closely, and each would be answered. */
  private boolean isCopy(Message message) {
    Heard heard = new Heard(message.originator(), message.seqno());
    boolean isCopy = heard.equals(lastHeard);
    lastHeard = heard;
    return isCopy;
  }

  private void onExchange(long nowNanos, Peer peer, boolean relays, int type, ByteBuffer in)
      throws MalformedException {
    if (type == Replay.TYPE) {
      if (exchange.onReplay(nowNanos, peer, relays, Replay.decode(nowNanos, local.family(), in))) {
        retries.remove(peer.address());
      }
    } else if (Address.read(local.family(), in.duplicate()).equals(local.mainAddress())) {
      if (type == Buckets.TYPE) {
        exchange.onBuckets(nowNanos, peer, Buckets.decode(local.family(), in));
      } else {
        exchange.onInventory(nowNanos, peer, Inventory.decode(nowNanos, local.family(), in));
      }
    }
  }

  private void onSummary(long nowNanos, Peer peer, Summary summary) throws MalformedException {
    Address neighbor = peer.address();
    onLegacyNode(nowNanos, Math.min(Durations.LEGACY_HOLD_SECONDS, summary.legacySeconds()) - 1);
    if (!runsOn(peer.via()) || summary.digest() == store.digest()) {
      retries.remove(neighbor);
      if (retries.isEmpty() && runsOn(peer.via()) && local.allNodesRepair(nowNanos)) {
        database.onAgreement(nowNanos);
      }
      return;
    }
    Retry retry = retries.get(neighbor);
    if (nowNanos >= nextOpeningNanos && (retry == null || nowNanos >= retry.dueNanos)) {
      long waitNanos =
          retry == null
              ? Durations.FIRST_RETRY_NANOS
              : Math.min(Durations.LAST_RETRY_NANOS, 2 * retry.waitNanos);
      retries.put(neighbor, new Retry(waitNanos, nowNanos + waitNanos));
      nextOpeningNanos = nowNanos + Durations.OPENINGS_APART_NANOS;
      if ((char) summary.digest() == (char) store.digest()) {
        // Buckets have only these 16 bits, and would show no difference.
        exchange.ask(nowNanos, peer, List.of(Span.ofBucket(0, 0)), false);
      } else {
        exchange.open(nowNanos, peer, local.updates().soon(nowNanos));
      }
    }
  }
}
