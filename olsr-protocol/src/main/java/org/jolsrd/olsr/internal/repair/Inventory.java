package org.jolsrd.olsr.internal.repair;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jolsrd.olsr.internal.topology.LinkStateRecord;
import org.jolsrd.olsr.internal.topology.RecordStore;
import org.jolsrd.olsr.internal.topology.Slot;
import org.jolsrd.olsr.internal.topology.Span;
import org.jolsrd.olsr.internal.topology.Version;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * All the records that a node has in some spans, as in IS-IS's sequence number packets. The
 * neighbour that is named sends those that it has better.
 *
 * @param isReply whether it answers an inventory, and so must not be answered by one
 */
record Inventory(Address to, boolean isReply, List<Section> sections) {
  static final int TYPE = 226;
  private static final int FLAGS_BYTES = 4;
  private static final int SECTION_BYTES = 8;
  private static final int ITEM_BYTES = 8;

  record Section(Span span, List<Item> items) {}

  /** One record, with the low 16 bits of its hash. That is 0 if it is stale. */
  record Item(Slot slot, Version version, int hash) {
    static Item of(LinkStateRecord record) {
      return new Item(record.slot(), record.version(), record.hash() & 0xFFFF);
    }

    /** Whether a node that has only the other, or none, needs this one. */
    boolean improves(@Nullable Item other) {
      return other == null || (hash != other.hash && version.isNewerThan(other.version));
    }
  }

  /** Lists the spans in order, as far as so many messages reach. */
  static List<Inventory> list(
      Address to,
      boolean isReply,
      RecordStore store,
      List<Span> spans,
      int maxBodyBytes,
      int maxMessages) {
    int itemBytes = to.family().bytes() + ITEM_BYTES;
    int capacity = maxBodyBytes - to.family().bytes() - FLAGS_BYTES;
    List<Inventory> messages = new ArrayList<>();
    int room = 0;
    for (Span span : spans) {
      Iterator<LinkStateRecord> left = store.in(span).iterator();
      LinkStateRecord record = left.hasNext() ? left.next() : null;
      for (int first = span.first(); first <= span.last(); ) {
        if (room < SECTION_BYTES + 4 * itemBytes) {
          if (messages.size() == maxMessages) {
            return messages;
          }
          messages.add(new Inventory(to, isReply, new ArrayList<>()));
          room = capacity;
        }
        room -= SECTION_BYTES;
        List<Item> items = new ArrayList<>();
        int last = first;
        for (; record != null && room >= itemBytes; room -= itemBytes) {
          items.add(Item.of(record));
          last = record.slot().position();
          record = left.hasNext() ? left.next() : null;
        }
        // A position that is cut in two is in both sections, which at worst costs needless records.
        int next = record == null ? span.last() + 1 : record.slot().position();
        messages
            .get(messages.size() - 1)
            .sections
            .add(new Section(new Span(first, Math.max(last, next - 1)), items));
        first = next;
      }
    }
    return messages;
  }

  static Inventory decode(long nowNanos, Family family, ByteBuffer in) throws MalformedException {
    Address to = Address.read(family, in);
    boolean isReply = (in.getInt() & 1) != 0;
    List<Section> sections = new ArrayList<>();
    for (int least = 0; in.hasRemaining(); ) {
      Span span = new Span(in.getChar(), in.getChar());
      // In order, so that one message cannot have the whole store read many times.
      if (span.first() < least || span.last() < span.first()) {
        throw new MalformedException("an inventory whose spans are out of order");
      }
      least = span.last();
      List<Item> items = new ArrayList<>();
      for (int count = in.getInt() & 0xFFFF; count > 0; count--) {
        Slot slot = Slot.of(Address.read(family, in), in.get() & 255, in.get() & (Slot.PARTS - 1));
        items.add(
            new Item(slot, Version.ofAge(nowNanos, in.getChar(), in.getChar()), in.getChar()));
      }
      sections.add(new Section(span, items));
    }
    return new Inventory(to, isReply, sections);
  }

  ByteBuffer encode(long nowNanos) {
    int addressBytes = to.family().bytes();
    ByteBuffer out =
        ByteBuffer.allocate(
            addressBytes
                + FLAGS_BYTES
                + sections.stream()
                    .mapToInt(
                        section ->
                            SECTION_BYTES + section.items.size() * (addressBytes + ITEM_BYTES))
                    .sum());
    to.write(out);
    out.putInt(isReply ? 1 : 0);
    for (Section section : sections) {
      out.putChar((char) section.span.first())
          .putChar((char) section.span.last())
          .putInt(section.items.size());
      for (Item item : section.items) {
        item.slot.originator().write(out);
        out.put((byte) item.slot.type())
            .put((byte) item.slot.part())
            .putChar((char) item.version.seqno())
            .putChar((char) item.version.age(nowNanos))
            .putChar((char) item.hash);
      }
    }
    return out.flip();
  }
}
