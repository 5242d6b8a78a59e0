package org.jolsrd.olsr.internal.repair;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jolsrd.olsr.Counter;
import org.jolsrd.olsr.MeshInterface;
import org.jolsrd.olsr.internal.local.Counters;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Tc;

/** Keeps the link-state database and the store of records in step. */
public final class Records {
  /** A record in this node's name that an earlier process sent. */
  public record Leftover(int type, int part, int seqno) {}

  private final RecordStore store = new RecordStore();
  private final LocalNode local;
  private final LinkStateDatabase database;
  private final Counters counters;

  /** By message type, the one of the highest part. */
  private final Map<Integer, Leftover> leftovers = new TreeMap<>();

  public Records(LocalNode local, LinkStateDatabase database, Counters counters) {
    this.local = local;
    this.database = database;
    this.counters = counters;
  }

  RecordStore store() {
    return store;
  }

  /** Applies a flooded message of any type, and tells whether it was news. */
  public boolean onFlood(long nowNanos, MeshInterface via, Message message)
      throws MalformedException {
    boolean isNews = database.apply(nowNanos, via, message);
    Slot slot = local.repairs() ? Slot.of(message) : null;
    if (slot == null) {
      return isNews;
    }
    Stored record = new Stored(nowNanos, slot, new Version(message.seqno(), nowNanos), message);
    return (isWanted(nowNanos, record) && keep(nowNanos, via, record)) || isNews;
  }

  /** Keeps a message that this node floods. */
  public void onOwn(long nowNanos, Message message) {
    Slot slot = Slot.of(message);
    if (slot != null) {
      store.put(new Stored(nowNanos, slot, new Version(message.seqno(), nowNanos), message));
    }
  }

  /** Those that neighbours have shown since the last call. Each calls for a new flood. */
  public List<Leftover> takeLeftovers() {
    List<Leftover> taken = List.copyOf(leftovers.values());
    leftovers.clear();
    return taken;
  }

  /** Applies a record from a neighbour's store, and tells whether it was news. */
  boolean onReplay(long nowNanos, MeshInterface via, Stored record) throws MalformedException {
    Slot slot = record.slot();
    if (!isWanted(nowNanos, record)) {
      return false;
    }
    if (slot.originator().equals(local.mainAddress())) {
      leftovers.merge(
          slot.type(),
          new Leftover(slot.type(), slot.part(), record.version().seqno()),
          (a, b) -> a.part > b.part ? a : b);
      return false;
    }
    if (!local.isForeign(slot.originator())) {
      return false;
    }
    // An emptied part says nothing, and its ANSN may be long out of date.
    if (slot.part() == 0 || !isEmptyTc(record.message())) {
      database.apply(nowNanos, via, record.remainder(nowNanos));
    }
    return keep(nowNanos, via, record);
  }

  private boolean isWanted(long nowNanos, Stored record) {
    Stored old = store.get(record.slot());
    return nowNanos < record.staleNanos()
        && (old == null || record.version().isNewerThan(old.version()));
  }

  /** Tells whether the record says something new. */
  private boolean keep(long nowNanos, MeshInterface via, Stored record) throws MalformedException {
    Stored old = store.get(record.slot());
    if (!store.put(record)) {
      counters.add(Counter.REFUSED_RECORDS);
      return false;
    }
    if (old != null && old.hash() == record.hash()) {
      return false;
    }
    Message message = record.message();
    if (message.type() == Message.HNA && old != null) {
      // A node's parts together are all that it announces, so even a lost withdrawal takes effect.
      database.retireNetworks(nowNanos, old.message());
      for (Stored part : store.of(record.slot())) {
        if (part.slot().type() == Message.HNA && part.isFresh()) {
          database.apply(nowNanos, via, part.remainder(nowNanos));
        }
      }
    } else if (record.slot().part() == 0
        && isEmptyTc(message)
        && Tc.decode(local.family(), local.dialect(), message.body()).isWhole()) {
      // The farewell has erased the rest from the database, which the digest must show.
      store.of(record.slot()).stream()
          .filter(other -> !other.slot().equals(record.slot()))
          .forEach(store::remove);
    }
    return true;
  }

  private boolean isEmptyTc(Message message) throws MalformedException {
    return message.type() == Message.LQ_TC
        && Tc.decode(local.family(), local.dialect(), message.body()).entries().isEmpty();
  }

  public void expire(long nowNanos) {
    store.expire(nowNanos);
  }
}
