package org.jolsrd.rate;

import org.jolsrd.lqe.Rate;

/** The time that it takes to get 1500-byte frames across. */
public final class FrameTime {
  private static final int FRAME_BYTES = 1500;
  private static final int HEADER_BYTES = 36;
  private static final int ACK_BYTES = 14;
  private static final int BLOCK_ACK_BYTES = 32;

  /** With QoS control, delimiter and padding. */
  private static final int SUBFRAME_BYTES = FRAME_BYTES + HEADER_BYTES + 8;

  /** ath9k holds an aggregate to this at the slowest rate of its chain. */
  private static final double MAX_AGGREGATE_MICROS = 4000;

  private static final double PAPER_SLOT_MICROS = 20;
  private static final double PAPER_CONTENTION_WINDOW = 31;
  private static final int ATTEMPTS = 4;

  private FrameTime() {}

  /** The paper's G, as its Algorithm 1 computes it. */
  static double paperMicros(Rate rate, double delivery) {
    double windows = 1;
    double term = 1 - delivery;
    for (int retry = 0; retry <= 10; retry++) {
      windows += term;
      term *= 2 * (1 - delivery);
    }
    return (8 * FRAME_BYTES / rate.mbps()
            + PAPER_SLOT_MICROS * PAPER_CONTENTION_WINDOW / 2 * windows)
        / delivery;
  }

  /** As G, but with all that 802.11 spends, and with a backoff that ends as a retry chain does. */
  static double trueMicros(Band band, Rate rate, double delivery) {
    double exchangeMicros = exchangeMicros(band, rate, FRAME_BYTES);
    double micros = 0;
    double reached = 1;
    for (int retry = 0; retry < ATTEMPTS; retry++) {
      micros += reached * (accessMicros(band, retry) + exchangeMicros);
      reached *= 1 - delivery;
    }
    return micros / (1 - reached);
  }

  /**
   * DIFS, the mean backoff, the frame and its ACK, in a 2.4 GHz IBSS with long preambles.
   *
   * @deprecated It knows only that band.
   */
  @Deprecated(since = "0.3.0")
  public static double attemptMicros(Rate rate, int payloadBytes, int retry) {
    return accessMicros(retry) + exchangeMicros(Band.GHZ_2_4, rate, payloadBytes);
  }

  /**
   * The wait before an attempt, at 2.4 GHz.
   *
   * @deprecated It knows only that band.
   */
  @Deprecated(since = "0.3.0")
  public static double accessMicros(int retry) {
    return accessMicros(Band.GHZ_2_4, retry);
  }

  /**
   * The frame alone, at 2.4 GHz.
   *
   * @deprecated It knows only that band.
   */
  @Deprecated(since = "0.3.0")
  public static double airMicros(Rate rate, int payloadBytes) {
    return airMicros(Band.GHZ_2_4, rate, payloadBytes + HEADER_BYTES);
  }

  /** Whether a rate is one of 802.11b's; all of 802.11g's are multiples of 3 Mb/s. */
  public static boolean isDsss(Rate rate) {
    return rate.isLegacy() && rate.widthMhz() == 20 && rate.kbps() % 3000 != 0;
  }

  /** How many frames an aggregate holds if this is the slowest rate of its chain. */
  static int subframes(Rate slowest) {
    int most = slowest.format() == Rate.Format.HT ? 32 : 64;
    return slowest.isLegacy()
        ? 1
        : (int) Math.max(1, Math.min(most, MAX_AGGREGATE_MICROS / subframeMicros(slowest)));
  }

  /** One attempt at an aggregate, from the wait for the air to the BlockAck. */
  static double aggregateMicros(Band band, Rate rate, double subframes, int retry) {
    return accessMicros(band, retry)
        + preambleMicros(band, rate)
        + subframes * subframeMicros(rate)
        + band.sifsMicros
        + ackMicros(band, rate, BLOCK_ACK_BYTES);
  }

  private static double subframeMicros(Rate rate) {
    return 8 * SUBFRAME_BYTES / rate.mbps();
  }

  /** The wait before an attempt. */
  static double accessMicros(Band band, int retry) {
    return band.sifsMicros + band.slotMicros * (2 + ((16 << Math.min(retry, 6)) - 1) / 2.0);
  }

  /** A full frame and its ACK. */
  static double exchangeMicros(Band band, Rate rate) {
    return exchangeMicros(band, rate, FRAME_BYTES);
  }

  private static double exchangeMicros(Band band, Rate rate, int payloadBytes) {
    return airMicros(band, rate, payloadBytes + HEADER_BYTES)
        + band.sifsMicros
        + ackMicros(band, rate, ACK_BYTES);
  }

  private static double ackMicros(Band band, Rate rate, int bytes) {
    return isDsss(rate)
        ? airMicros(band, rate, bytes)
        : 20
            + band.extensionMicros
            + symbolsMicros(rate.mbps() >= 24 ? 24 : rate.mbps() >= 12 ? 12 : 6, bytes);
  }

  private static double airMicros(Band band, Rate rate, int bytes) {
    return isDsss(rate)
        ? 192 + 8 * bytes / rate.mbps()
        : preambleMicros(band, rate) + symbolsMicros(rate.mbps(), bytes);
  }

  private static double preambleMicros(Band band, Rate rate) {
    int trainingFields = rate.streams() == 1 ? 1 : (rate.streams() + 1) / 2 * 2;
    return band.extensionMicros
        + switch (rate.format()) {
          case LEGACY -> 20;
          case HT -> 32 + 4 * trainingFields;
          case VHT -> 36 + 4 * trainingFields;
          case HE -> 36 + 8 * trainingFields;
        };
  }

  private static double symbolsMicros(double mbps, int bytes) {
    return 4 * Math.ceil((22 + 8 * bytes) / (4 * mbps));
  }
}
