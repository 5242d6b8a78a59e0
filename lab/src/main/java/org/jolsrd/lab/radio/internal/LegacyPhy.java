package org.jolsrd.lab.radio.internal;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Card;

/** 802.11b/g in an IBSS on 2.4 GHz: long slots and long preambles. */
public enum LegacyPhy implements Phy {
  INSTANCE;

  private static final List<Rate> RATES =
      DoubleStream.of(1, 2, 5.5, 6, 9, 11, 12, 18, 24, 36, 48, 54).mapToObj(Rate::ofMbps).toList();
  private static final double SIFS_MICROS = 10;
  private static final double DSSS_PREAMBLE_MICROS = 192;
  private static final double SIGNAL_EXTENSION_MICROS = 6;
  private static final int HEADER_BYTES = 36;
  private static final int ACK_BYTES = 14;

  /** Whether a rate is one of 802.11b's. */
  public static boolean isDsss(Rate rate) {
    return rate.mbps() < 6 || rate.mbps() == 11;
  }

  @Override
  public List<Rate> rates() {
    return RATES;
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE;
  }

  @Override
  public Card card(boolean steerable) {
    return Card.UNKNOWN;
  }

  @Override
  public double wavelengthMetres() {
    return 0.123;
  }

  @Override
  public double slotMicros() {
    return 20;
  }

  @Override
  public double accessMicros(int retry) {
    return SIFS_MICROS + slotMicros() * (2 + Ofdm.meanBackoffSlots(retry));
  }

  @Override
  public double airMicros(int rate, int payloadBytes) {
    return micros(RATES.get(rate), RATES.get(rate).mbps(), payloadBytes + HEADER_BYTES);
  }

  /** The wait, the frame and its ACK. */
  public double attemptMicros(int rate, int payloadBytes, int retry) {
    Rate data = RATES.get(rate);
    return accessMicros(retry)
        + airMicros(rate, payloadBytes)
        + SIFS_MICROS
        + micros(data, isDsss(data) ? data.mbps() : Ofdm.answerMbps(data.mbps()), ACK_BYTES);
  }

  private static double micros(Rate family, double mbps, int bytes) {
    return isDsss(family)
        ? DSSS_PREAMBLE_MICROS + 8 * bytes / mbps
        : Ofdm.frameMicros(mbps, bytes) + SIGNAL_EXTENSION_MICROS;
  }

  @Override
  public double costDb(int rate) {
    return 0;
  }
}
