package org.jolsrd.sensing.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * What a beacon of version 3 appends: the sender's fixed rates, and the timing of round trips.
 * docs/metric.md has the layout.
 *
 * @param kbps the FixedRate of the sender's interface, or {@link #NO_RATE}
 * @param stampMicros the sender's clock, which wraps, if it wants an echo
 * @param complete whether the sender has no more entries than these
 */
public record Annex(int kbps, OptionalInt stampMicros, boolean complete, List<Entry> entries) {
  public static final int NO_RATE = 0;

  /** The range of the keyword. */
  private static final int MAX_KBPS = 1_000_000_000;

  /** With the longest list of probe reports, a beacon still fits IPv6's least MTU. */
  private static final int MAX_ENTRIES_BYTES = 512;

  private static final int HEADER_BYTES = 12;
  private static final int ENTRY_BYTES_BESIDE_ADDRESS = 16;
  private static final int STAMPED = 1;
  private static final int COMPLETE = 2;
  private static final int NO_DELAY = 0xFFFF;
  private static final int NO_ECHO = -1;
  private static final int MICROS_PER_RTT_UNIT = 100;
  private static final double UNITS_PER_COST = 256;

  /** A stamp of the receiver's, and how long the sender has held it. */
  public record Echo(int stampMicros, int heldMicros) {}

  /**
   * What concerns the link to one neighbour.
   *
   * @param kbps in place of the interface's rate, or {@link #NO_RATE}
   */
  public record Entry(Address neighbor, int kbps, @Nullable Delay delay, @Nullable Echo echo) {}

  public static int maxEntries(Family family) {
    return MAX_ENTRIES_BYTES / (family.bytes() + ENTRY_BYTES_BESIDE_ADDRESS);
  }

  /** Later versions may only append, so what follows the entries is passed over. */
  public static Annex decode(Family family, ByteBuffer bytes) throws MalformedException {
    ByteBuffer in = bytes.slice();
    try {
      int flags = in.getChar();
      int count = in.getChar();
      int kbps = readRate(in);
      int stampMicros = in.getInt();
      List<Entry> entries = new ArrayList<>();
      while (entries.size() < count) {
        entries.add(new Entry(Address.read(family, in), readRate(in), readDelay(in), readEcho(in)));
      }
      return new Annex(
          kbps,
          (flags & STAMPED) == 0 ? OptionalInt.empty() : OptionalInt.of(stampMicros),
          (flags & COMPLETE) != 0,
          List.copyOf(entries));
    } catch (BufferUnderflowException e) {
      throw new MalformedException("a beacon's annex of " + bytes.remaining() + " bytes");
    }
  }

  private static int readRate(ByteBuffer in) throws MalformedException {
    int kbps = in.getInt();
    if (kbps < 0 || kbps > MAX_KBPS) {
      throw new MalformedException("a fixed rate of " + Integer.toUnsignedString(kbps) + " kbit/s");
    }
    return kbps;
  }

  private static @Nullable Delay readDelay(ByteBuffer in) {
    int rtt = in.getChar();
    int cost = in.getChar();
    return cost == NO_DELAY ? null : new Delay(rtt * MICROS_PER_RTT_UNIT, cost / UNITS_PER_COST);
  }

  private static @Nullable Echo readEcho(ByteBuffer in) {
    Echo echo = new Echo(in.getInt(), in.getInt());
    return echo.heldMicros < 0 ? null : echo;
  }

  public ByteBuffer encode(Family family) {
    ByteBuffer out =
        ByteBuffer.allocate(
                HEADER_BYTES + entries.size() * (family.bytes() + ENTRY_BYTES_BESIDE_ADDRESS))
            .putChar((char) ((stampMicros.isPresent() ? STAMPED : 0) | (complete ? COMPLETE : 0)))
            .putChar((char) entries.size())
            .putInt(kbps)
            .putInt(stampMicros.orElse(0));
    for (Entry entry : entries) {
      Delay delay = entry.delay;
      Echo echo = entry.echo;
      entry.neighbor.write(out);
      out.putInt(entry.kbps)
          .putChar(
              (char)
                  (delay == null ? 0 : Math.min(0xFFFF, delay.rttMicros() / MICROS_PER_RTT_UNIT)))
          .putChar((char) (delay == null ? NO_DELAY : Math.round(delay.cost() * UNITS_PER_COST)))
          .putInt(echo == null ? 0 : echo.stampMicros)
          .putInt(echo == null ? NO_ECHO : echo.heldMicros);
    }
    return out.flip();
  }
}
