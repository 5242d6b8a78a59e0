package org.jolsrd.olsr.wire;

import com.google.common.collect.Lists;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** What the bodies that are lists of equal entries have in common. */
final class Bodies {
  private Bodies() {}

  /** Reads entries until {@code in} ends. */
  static <T> List<T> readAll(
      String what, ByteBuffer in, int entryBytes, Function<ByteBuffer, T> reader)
      throws MalformedException {
    if (in.remaining() % entryBytes != 0) {
      throw new MalformedException(what + " ends inside an entry");
    }
    List<T> entries = new ArrayList<>(in.remaining() / entryBytes);
    while (in.hasRemaining()) {
      entries.add(reader.apply(in));
    }
    return entries;
  }

  /** Cuts a list into runs that fit {@code maxBytes}, each with at least one entry. */
  static <T> List<List<T>> split(List<T> entries, int entryBytes, int maxBytes) {
    return Lists.partition(entries, Math.max(1, maxBytes / entryBytes));
  }

  /** Writes as many bodies as the entries need. */
  static <T> List<ByteBuffer> writeAll(
      List<T> entries, int entryBytes, int maxBytes, BiConsumer<T, ByteBuffer> writer) {
    List<ByteBuffer> bodies = new ArrayList<>();
    for (List<T> run : split(entries, entryBytes, maxBytes)) {
      ByteBuffer out = ByteBuffer.allocate(run.size() * entryBytes);
      run.forEach(entry -> writer.accept(entry, out));
      bodies.add(out.flip());
    }
    return bodies;
  }
}
