package org.jolsrd.daemon.plugin.names;

import com.google.common.collect.Lists;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jolsrd.daemon.plugin.names.NameEntry.Kind;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;

/**
 * One of the messages that a list of entries travels in. Where there are several, each ends with a
 * mark, its number and their count, so that a receiver knows which earlier entries it replaces.
 * olsrd reads nothing after the last entry, and adds up all that it hears.
 */
record NamePart(int number, int count, List<NameEntry> entries) {
  static final int MAX_PARTS = 64;

  /** jolsrd 0.1.0 keeps only a node's last message, so a list stays whole while it can. */
  private static final int MAX_WHOLE_BYTES = 1400;

  /** This crosses any relay, down to IPv6's least MTU. */
  private static final int MAX_PART_BYTES = 1180;

  /** "jolsrd" in ASCII, above the two numbers. */
  private static final long MARK = 0x6A6F6C737264L;

  /** Names and the position go last, for the receivers that keep only that message. */
  static List<NamePart> split(List<NameEntry> entries) {
    if (entries.stream().mapToInt(NameEntry::sizeBytes).sum() + 4 <= MAX_WHOLE_BYTES) {
      return entries.isEmpty() ? List.of() : List.of(new NamePart(0, 1, entries));
    }
    List<NameEntry> sorted =
        entries.stream()
            .sorted(
                Comparator.comparing(
                    entry -> entry.kind() != Kind.SERVICE && entry.kind() != Kind.MAC))
            .toList();
    List<List<NameEntry>> lists = new ArrayList<>();
    int room = 0;
    for (NameEntry entry : Lists.reverse(sorted)) {
      if (entry.sizeBytes() > room) {
        lists.add(0, new ArrayList<>());
        room = MAX_PART_BYTES;
      }
      lists.get(0).add(0, entry);
      room -= entry.sizeBytes();
    }
    return IntStream.range(0, lists.size())
        .mapToObj(i -> new NamePart(i, lists.size(), lists.get(i)))
        .toList();
  }

  static NamePart decode(Family family, ByteBuffer body) throws MalformedException {
    List<NameEntry> entries = NameEntry.decode(family, body);
    long tail = body.remaining() < Long.BYTES ? 0 : body.getLong(body.limit() - Long.BYTES);
    int number = (int) (tail >> 8) & 255;
    int count = (int) tail & 255;
    return tail >>> 16 == MARK && number < count && count <= MAX_PARTS
        ? new NamePart(number, count, entries)
        : new NamePart(0, 1, entries);
  }

  ByteBuffer encode() {
    ByteBuffer body = NameEntry.encode(entries);
    return count == 1
        ? body
        : ByteBuffer.allocate(body.remaining() + Long.BYTES)
            .put(body)
            .putLong(MARK << 16 | (long) number << 8 | count)
            .flip();
  }
}
