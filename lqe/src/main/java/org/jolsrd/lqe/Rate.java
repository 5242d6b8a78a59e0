package org.jolsrd.lqe;

import static com.google.common.base.Preconditions.checkArgument;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A transmit rate. Its speed alone does not name it: HT's MCS 1 and MCS 8 are both 13 Mb/s.
 *
 * @param mcs the modulation and coding of each stream, so 0 to 7 for HT; 0 for a legacy rate
 * @param widthMhz 5 or 10 for a legacy rate on a narrow channel
 */
public record Rate(int kbps, Format format, int mcs, int streams, int widthMhz, int guardNanos)
    implements Comparable<Rate> {
  /** The frame formats of 802.11a/b/g, n, ac and ax. */
  public enum Format {
    LEGACY,
    HT,
    VHT,
    HE
  }

  /** In the order of their numbers in a {@link #code}. */
  private static final List<Format> FORMATS =
      List.of(Format.LEGACY, Format.HT, Format.VHT, Format.HE);

  private static final String NO_SUCH_RATE = "802.11 has no such rate";
  private static final int LONG_GUARD_NANOS = 800;
  private static final int SHORT_GUARD_NANOS = 400;

  /** Data bits on one subcarrier in one symbol, in twelfths, by MCS. */
  private static final int[] TWELFTHS = {6, 12, 18, 24, 36, 48, 54, 60, 72, 80, 90, 100};

  private static final Pattern NAME =
      Pattern.compile("(HT|VHT|HE)(20|40|80|160)-MCS(\\d\\d?)(?:x(\\d))?(|-SGI|-GI1\\.6|-GI3\\.2)");

  private static final Comparator<Rate> AT_ONE_SPEED =
      Comparator.comparing(Rate::format)
          .thenComparingInt(Rate::streams)
          .thenComparingInt(Rate::widthMhz)
          .thenComparingInt(Rate::mcs)
          .thenComparingInt(Rate::guardNanos);

  public Rate {
    checkArgument(
        format == Format.LEGACY || exists(format, mcs, streams, widthMhz, guardNanos),
        NO_SUCH_RATE);
    checkArgument(kbps > 0, "a rate must be positive");
  }

  /** A legacy rate, or one of which only the speed is known. */
  public Rate(int kbps) {
    this(kbps, Format.LEGACY, 0, 1, 20, LONG_GUARD_NANOS);
  }

  public static Rate ofMbps(double mbps) {
    return new Rate((int) Math.round(mbps * 1000));
  }

  /** The index counts through the streams, from 0 to 31. */
  public static Rate ht(int widthMhz, int index, boolean shortGuard) {
    return of(Format.HT, index % 8, index / 8 + 1, widthMhz, guardNanos(shortGuard));
  }

  public static Rate vht(int widthMhz, int mcs, int streams, boolean shortGuard) {
    return of(Format.VHT, mcs, streams, widthMhz, guardNanos(shortGuard));
  }

  /** An HT, VHT or HE rate. */
  public static Rate of(Format format, int mcs, int streams, int widthMhz, int guardNanos) {
    checkArgument(exists(format, mcs, streams, widthMhz, guardNanos), NO_SUCH_RATE);
    double bits = subcarriers(format, widthMhz) * streams * TWELFTHS[mcs] / 12.0;
    int symbolNanos = (format == Format.HE ? 12_800 : 3200) + guardNanos;
    // To 100 kbit/s, as the standard's tables and the kernel give them.
    return new Rate(
        100 * (int) Math.round(bits * 10_000 / symbolNanos),
        format,
        mcs,
        streams,
        widthMhz,
        guardNanos);
  }

  /** Reads what {@link #toString} writes of an HT, VHT or HE rate. */
  public static Rate named(String name) {
    Matcher parts = NAME.matcher(name);
    checkArgument(
        parts.matches() && (parts.group(4) == null) == parts.group(1).equals("HT"),
        "not the name of a rate");
    int index = Integer.parseInt(parts.group(3));
    boolean ht = parts.group(4) == null;
    return of(
        Format.valueOf(parts.group(1)),
        ht ? index % 8 : index,
        ht ? index / 8 + 1 : Integer.parseInt(parts.group(4)),
        Integer.parseInt(parts.group(2)),
        switch (parts.group(5)) {
          case "-SGI" -> SHORT_GUARD_NANOS;
          case "-GI1.6" -> 1600;
          case "-GI3.2" -> 3200;
          default -> LONG_GUARD_NANOS;
        });
  }

  /** Whether 802.11 has such an HT, VHT or HE rate. Some VHT cards add HE's MCS 10 and 11. */
  static boolean exists(Format format, int mcs, int streams, int widthMhz, int guardNanos) {
    boolean ht = format == Format.HT;
    return format != Format.LEGACY
        && mcs >= 0
        && mcs < (ht ? 8 : TWELFTHS.length)
        && streams >= 1
        && streams <= (ht ? 4 : 8)
        && (widthMhz == 20 || widthMhz == 40 || (!ht && (widthMhz == 80 || widthMhz == 160)))
        && (guardNanos == LONG_GUARD_NANOS
            || (format == Format.HE
                ? guardNanos == 1600 || guardNanos == 3200
                : guardNanos == SHORT_GUARD_NANOS));
  }

  private static int subcarriers(Format format, int widthMhz) {
    return switch (widthMhz) {
      case 20 -> format == Format.HE ? 234 : 52;
      case 40 -> format == Format.HE ? 468 : 108;
      default -> (format == Format.HE ? 980 : 234) * widthMhz / 80;
    };
  }

  private static int guardNanos(boolean shortGuard) {
    return shortGuard ? SHORT_GUARD_NANOS : LONG_GUARD_NANOS;
  }

  /** The HT, VHT or HE rate of a {@link #code}, or null if there is none. */
  static @Nullable Rate ofCode(int code) {
    Format format = FORMATS.get(code >> 11 & 3);
    int widthMhz = 20 << (code >> 9 & 3);
    int streams = (code >> 6 & 7) + 1;
    int mcs = code >> 2 & 15;
    int guardNanos = SHORT_GUARD_NANOS << (code & 3);
    return code >> 13 == 0 && exists(format, mcs, streams, widthMhz, guardNanos)
        ? of(format, mcs, streams, widthMhz, guardNanos)
        : null;
  }

  /** Thirteen bits for an HT, VHT or HE rate, as beacons carry it. */
  int code() {
    return FORMATS.indexOf(format) << 11
        | Integer.numberOfTrailingZeros(widthMhz / 20) << 9
        | (streams - 1) << 6
        | mcs << 2
        | Integer.numberOfTrailingZeros(guardNanos / SHORT_GUARD_NANOS);
  }

  public double mbps() {
    return kbps / 1000.0;
  }

  public boolean isLegacy() {
    return format == Format.LEGACY;
  }

  public boolean hasShortGuard() {
    return guardNanos == SHORT_GUARD_NANOS;
  }

  /**
   * This legacy rate on a channel of another width. A 10 MHz channel halves the clock, so that 6
   * Mb/s becomes 3; from 20 MHz up, a legacy rate has its usual speed.
   */
  public Rate onChannel(int channelMhz) {
    int width = Math.min(20, channelMhz);
    return !isLegacy() || width == widthMhz
        ? this
        : new Rate(
            Math.max(1, (int) ((long) kbps * width / widthMhz)),
            format,
            mcs,
            streams,
            width,
            LONG_GUARD_NANOS * 20 / width);
  }

  /** Slowest first. */
  @Override
  public int compareTo(Rate other) {
    return kbps != other.kbps
        ? Integer.compare(kbps, other.kbps)
        : AT_ONE_SPEED.compare(this, other);
  }

  /** A legacy rate in Mb/s, such as 5.5; others by name, such as VHT80-MCS9x2-SGI. */
  @Override
  public String toString() {
    if (isLegacy()) {
      return BigDecimal.valueOf(kbps, 3).stripTrailingZeros().toPlainString();
    }
    return format.name()
        + widthMhz
        + "-MCS"
        + (format == Format.HT ? String.valueOf(8 * (streams - 1) + mcs) : mcs + "x" + streams)
        + switch (guardNanos) {
          case SHORT_GUARD_NANOS -> "-SGI";
          case 1600 -> "-GI1.6";
          case 3200 -> "-GI3.2";
          default -> "";
        };
  }
}
