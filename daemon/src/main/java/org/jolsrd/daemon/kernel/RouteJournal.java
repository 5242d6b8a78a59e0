package org.jolsrd.daemon.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jolsrd.daemon.util.Log;
import org.jolsrd.daemon.util.Text;
import org.jolsrd.netlink.KernelRoute;
import org.jolsrd.netlink.RouteTable;
import org.jolsrd.olsr.net.Address;
import org.jspecify.annotations.Nullable;

/**
 * Notes a fingerprint of each route before the kernel gets it, so that a later process can tell
 * ours from an administrator's. The file lives in /run: a write costs less than the route's own.
 */
public final class RouteJournal {
  static final int NO_ENTRY = 0;

  /** "jolsrd", and the format's version. An entry is the eight bytes at eight times its number. */
  private static final long HEADER = 0x6A6F6C737264_0001L;

  private final ByteBuffer buffer = ByteBuffer.allocateDirect(Long.BYTES);
  private final BitSet used = new BitSet();
  private @Nullable FileChannel file;
  private int firstFree = 1;

  private RouteJournal(@Nullable FileChannel file) {
    this.file = file;
  }

  public static RouteJournal none() {
    return new RouteJournal(null);
  }

  /** The file stays locked for as long as this process lives. */
  public static RouteJournal open(Path path) throws IOException {
    FileChannel file =
        FileChannel.open(
            path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    if (file.tryLock() == null) {
      file.close();
      throw new IOException("another jolsrd runs in this network namespace");
    }
    return new RouteJournal(file);
  }

  /**
   * The noted routes that the kernel still has, with their entries. All other entries are freed.
   */
  public Map<KernelRoute, Integer> takeOver(RouteTable kernel, boolean trusted) throws IOException {
    Map<Long, Integer> entries = new HashMap<>();
    ByteBuffer old = ByteBuffer.allocate(file == null ? 0 : (int) Math.min(file.size(), 1 << 24));
    while (file != null && old.hasRemaining() && file.read(old, old.position()) > 0) {
      // Until it is full.
    }
    int count = old.position() / Long.BYTES;
    for (int entry = 1; entry < count && trusted && old.getLong(0) == HEADER; entry++) {
      entries.put(old.getLong(entry * Long.BYTES), entry);
    }
    entries.remove(0L);
    Map<KernelRoute, Integer> ours = new HashMap<>();
    if (!entries.isEmpty()) {
      kernel
          .routes(route -> entries.containsKey(fingerprint(route)))
          .forEach(route -> ours.put(route, entries.get(fingerprint(route))));
    }
    ours.values().forEach(used::set);
    IntStream.range(1, count)
        .filter(entry -> !used.get(entry) && old.getLong(entry * Long.BYTES) != 0)
        .forEach(this::erase);
    put(0, HEADER);
    return ours;
  }

  int note(KernelRoute route) {
    int entry = used.nextClearBit(firstFree);
    used.set(entry);
    firstFree = entry + 1;
    put(entry, fingerprint(route));
    return entry;
  }

  void erase(int entry) {
    if (entry != NO_ENTRY) {
      used.clear(entry);
      firstFree = Math.min(firstFree, entry);
      put(entry, 0);
    }
  }

  private void put(int entry, long value) {
    try {
      if (file != null) {
        file.write(buffer.clear().putLong(0, value), (long) entry * Long.BYTES);
      }
    } catch (IOException e) {
      Log.warnOnce("a restart will not find all of this daemon's routes: {}", Text.cause(e));
    }
  }

  /** Part of the file's format. */
  static long fingerprint(KernelRoute route) {
    long hash = mix(0, route.destination().address());
    hash = mix(mix(hash, route.gateway()), route.source());
    hash =
        mix(
            hash,
            (long) route.interfaceIndex() << 32
                | route.destination().length() << 8
                | route.protocol());
    return mix(hash, (long) route.table() << 32 | Integer.toUnsignedLong(route.metric()));
  }

  private static long mix(long hash, @Nullable Address address) {
    return address == null ? mix(hash, 1) : mix(mix(hash, address.high()), address.low());
  }

  private static long mix(long hash, long value) {
    long mixed = (hash ^ value ^ value >>> 32) * 0x9E3779B97F4A7C15L;
    return (mixed ^ mixed >>> 29) * 0xBF58476D1CE4E5B9L;
  }
}
