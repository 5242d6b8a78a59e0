package org.jolsrd.lab.radio.internal;

/** What 802.11a, g, n and ac have in common. */
final class Ofdm {
  static final double PREAMBLE_MICROS = 20;
  static final double SYMBOL_MICROS = 4;

  private static final int SERVICE_AND_TAIL_BITS = 22;

  private Ofdm() {}

  static double symbols(double bitsPerSymbol, double bytes) {
    return Math.ceil((SERVICE_AND_TAIL_BITS + 8 * bytes) / bitsPerSymbol);
  }

  /** A frame at one of 802.11a's rates. */
  static double frameMicros(double mbps, int bytes) {
    return PREAMBLE_MICROS + SYMBOL_MICROS * symbols(SYMBOL_MICROS * mbps, bytes);
  }

  /** An ACK goes at the fastest mandatory rate that is no faster than the frame's. */
  static double answerMbps(double mbps) {
    return mbps >= 24 ? 24 : mbps >= 12 ? 12 : 6;
  }

  /** The contention window doubles from 15 to 1023 slots. */
  static double meanBackoffSlots(int retry) {
    return ((16 << Math.min(retry, 6)) - 1) / 2.0;
  }
}
