package org.jolsrd.olsr.internal.emission;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jolsrd.olsr.internal.local.LocalNode;
import org.jolsrd.olsr.internal.local.OlsrInterface;
import org.jolsrd.olsr.internal.repair.Repair;
import org.jolsrd.olsr.internal.topology.LinkStateDatabase;
import org.jolsrd.olsr.internal.topology.Slot;
import org.jolsrd.olsr.wire.Hello;
import org.jolsrd.olsr.wire.Message;
import org.jolsrd.olsr.wire.Packet;

/** Queues this node's own messages, and keeps what it floods for the neighbours' repair. */
public final class Originator {
  private final LocalNode local;
  private final LinkStateDatabase database;
  private final Repair repair;

  /** By message type, how many parts of ours the mesh may hold. */
  private final Map<Integer, Integer> heldParts = new HashMap<>();

  public Originator(LocalNode local, LinkStateDatabase database, Repair repair) {
    this.local = local;
    this.database = database;
    this.repair = repair;
  }

  int maxFloodBodyBytes() {
    return local.interfaces().stream()
        .mapToInt(OlsrInterface::maxOwnBodyBytes)
        .min()
        .orElse(Packet.MAX_BYTES);
  }

  /** Each part has a summary in its packet: a HELLO without one marks a node that cannot repair. */
  void hello(long nowNanos, OlsrInterface via, Hello hello, long validityNanos) {
    int summaryBytes = repair.summaryBytes(via);
    for (ByteBuffer body :
        hello.encode(local.family(), local.dialect(), via.maxOwnBodyBytes() - summaryBytes)) {
      Message message =
          local.numbers().message(local.dialect().helloType(), validityNanos, 1, body);
      via.reserve(message.sizeBytes() + summaryBytes);
      via.queue(message, nowNanos);
      repair.summarize(nowNanos, via);
    }
  }

  public void flood(long nowNanos, int type, long validityNanos, int ttl, List<ByteBuffer> bodies) {
    bodies.forEach(
        body -> queue(nowNanos, local.numbers().message(type, validityNanos, ttl, body)));
  }

  /**
   * Floods all that this node has to say of a type, in place of what it said before. Tells whether
   * repair covers all of it.
   *
   * @param empty a body that says nothing, for the parts that are no longer needed
   */
  boolean publish(
      long nowNanos, int type, long validityNanos, List<ByteBuffer> bodies, ByteBuffer empty) {
    if (!local.repairs()) {
      flood(nowNanos, type, validityNanos, Message.MAX_TTL, bodies);
      return false;
    }
    for (int part = 0; part < Math.max(bodies.size(), heldParts.getOrDefault(type, 0)); part++) {
      int ttl = part < Slot.PARTS ? Slot.ttl(part) : Message.MAX_TTL;
      ByteBuffer body = part < bodies.size() ? bodies.get(part) : empty;
      Message message = local.numbers().message(type, validityNanos, ttl, body);
      database.onOwn(nowNanos, message);
      queue(nowNanos, message);
    }
    heldParts.put(type, Math.min(Slot.PARTS, bodies.size()));
    return bodies.size() <= Slot.PARTS;
  }

  /** The mesh may still hold so many parts, which the next flood must replace. */
  void supersede(int type, int parts) {
    heldParts.merge(type, Math.min(Slot.PARTS, parts), Math::max);
  }

  /** The types of which the mesh holds an earlier process's records, or stale ones. */
  Set<Integer> takeDisputedTypes() {
    Set<Integer> types = new HashSet<>();
    for (Map.Entry<Slot, Integer> dispute : repair.takeDisputes().entrySet()) {
      types.add(dispute.getKey().type());
      supersede(dispute.getKey().type(), dispute.getKey().part() + 1);
      local.numbers().overtake(dispute.getValue());
    }
    return types;
  }

  private void queue(long nowNanos, Message message) {
    local.interfaces().forEach(via -> via.queue(message, nowNanos));
  }
}
