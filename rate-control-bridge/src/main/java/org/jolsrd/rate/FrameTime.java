package org.jolsrd.rate;

import org.jolsrd.lqe.Rate;

/** The time that it takes to get one 1500-byte frame across. */
public final class FrameTime {
  private static final int FRAME_BYTES = 1500;
  private static final int HEADER_BYTES = 36;
  private static final int ACK_BYTES = 14;
  private static final double SLOT_MICROS = 20;
  private static final double SIFS_MICROS = 10;
  private static final double MIN_CONTENTION_WINDOW = 31;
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
    return (8 * FRAME_BYTES / rate.mbps() + SLOT_MICROS * MIN_CONTENTION_WINDOW / 2 * windows)
        / delivery;
  }

  /** As G, but with all that 802.11 spends, and with a backoff that ends as a retry chain does. */
  static double trueMicros(Rate rate, double delivery) {
    double micros = 0;
    double reached = 1;
    for (int retry = 0; retry < ATTEMPTS; retry++) {
      micros += reached * attemptMicros(rate, FRAME_BYTES, retry);
      reached *= 1 - delivery;
    }
    return micros / (1 - reached);
  }

  /** DIFS, the mean backoff, the frame and its ACK, in an 802.11g IBSS with long preambles. */
  public static double attemptMicros(Rate rate, int payloadBytes, int retry) {
    double ackMbps =
        isDsss(rate) ? rate.mbps() : rate.mbps() >= 24 ? 24 : rate.mbps() >= 12 ? 12 : 6;
    return accessMicros(retry)
        + airMicros(rate, payloadBytes)
        + SIFS_MICROS
        + symbolsMicros(isDsss(rate), ackMbps, ACK_BYTES);
  }

  /** The wait before an attempt. */
  public static double accessMicros(int retry) {
    return SIFS_MICROS + 2 * SLOT_MICROS + SLOT_MICROS / 2 * ((16 << Math.min(retry, 6)) - 1);
  }

  /** The frame alone. */
  public static double airMicros(Rate rate, int payloadBytes) {
    return symbolsMicros(isDsss(rate), rate.mbps(), payloadBytes + HEADER_BYTES);
  }

  private static double symbolsMicros(boolean dsss, double mbps, int bytes) {
    return dsss ? 192 + 8 * bytes / mbps : 26 + 4 * Math.ceil((22 + 8 * bytes) / (4 * mbps));
  }

  /** Whether a rate is one of 802.11b's; all of 802.11g's are multiples of 3 Mb/s. */
  public static boolean isDsss(Rate rate) {
    return rate.kbps() % 3000 != 0;
  }
}
