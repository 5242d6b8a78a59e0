package org.jolsrd.lab.radio.internal;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jolsrd.lab.scenario.Scenario.Radio;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Card;

/** An 802.11n or ac card on 5 GHz, which builds its aggregates as ath9k does. */
public final class HtPhy implements Phy {
  private static final int FREQUENCY_MHZ = 5180;

  /** How many rates a retry chain holds. */
  public static final int SLOTS = 4;

  /** 802.11a's, which come first among the rates. */
  public static final List<Rate> LEGACY_RATES =
      DoubleStream.of(6, 9, 12, 18, 24, 36, 48, 54).mapToObj(Rate::ofMbps).toList();

  private static final double SIFS_MICROS = 16;
  private static final int BEST_EFFORT_AIFS_SLOTS = 3;
  private static final double MAX_AGGREGATE_MICROS = 4000;
  private static final double SHORT_GUARD_DB = 0.5;

  /** LLC, the QoS header and the checksum. */
  private static final int HEADER_BYTES = 38;

  /** A full frame with its delimiter, padded to four bytes. */
  private static final int SUBFRAME_BYTES = 1544;

  private static final int ACK_BYTES = 14;
  private static final int BLOCK_ACK_BYTES = 32;

  /** Data bits on one subcarrier, by MCS: the modulation's bits times the code's rate. */
  private static final double[] BITS = {0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20 / 3.0};

  private static final int LEGACY_SUBCARRIERS = 48;

  private final Radio radio;
  private final Capabilities capabilities;
  private final List<Rate> rates;
  private final double[] bitsPerSymbol;
  private final int[] maxSubframes;

  public HtPhy(Radio radio) {
    this.radio = radio;
    Rate top = radio.fastest();
    capabilities =
        new Capabilities(
            IntStream.iterate(20, width -> width <= top.widthMhz(), width -> 2 * width)
                .mapToObj(
                    width ->
                        Rate.of(top.format(), top.mcs(), top.streams(), width, top.guardNanos()))
                .toList());
    rates = ImmutableList.<Rate>builder().addAll(LEGACY_RATES).addAll(capabilities.rates()).build();
    bitsPerSymbol = rates.stream().mapToDouble(HtPhy::bitsPerSymbol).toArray();
    int most = top.format() == Rate.Format.HT ? BlockAckWindow.SIZE / 2 : BlockAckWindow.SIZE;
    maxSubframes =
        IntStream.range(0, rates.size())
            .map(
                rate ->
                    rates.get(rate).isLegacy()
                        ? 1
                        : (int) Math.min(most, MAX_AGGREGATE_MICROS / subframeMicros(rate)))
            .toArray();
  }

  private static double bitsPerSymbol(Rate rate) {
    if (rate.isLegacy()) {
      return Ofdm.SYMBOL_MICROS * rate.mbps();
    }
    int subcarriers =
        switch (rate.widthMhz()) {
          case 20 -> 52;
          case 40 -> 108;
          default -> 234;
        };
    return Math.rint(subcarriers * BITS[rate.mcs()] * rate.streams());
  }

  @Override
  public Capabilities capabilities() {
    return capabilities;
  }

  @Override
  public Card card(boolean steerable) {
    return new Card(
        "",
        FREQUENCY_MHZ,
        radio.fastest().widthMhz(),
        SLOTS,
        steerable,
        steerable ? Set.of() : Set.of(Card.Lack.RETRIES));
  }

  @Override
  public List<Rate> rates() {
    return rates;
  }

  @Override
  public double wavelengthMetres() {
    return 299.8 / FREQUENCY_MHZ;
  }

  @Override
  public double slotMicros() {
    return 9;
  }

  @Override
  public double accessMicros(int retry) {
    return SIFS_MICROS + slotMicros() * (BEST_EFFORT_AIFS_SLOTS + Ofdm.meanBackoffSlots(retry));
  }

  @Override
  public double airMicros(int rate, int payloadBytes) {
    return ppduMicros(rate, payloadBytes + HEADER_BYTES);
  }

  /** What each further full frame adds to an aggregate. */
  public double subframeMicros(int rate) {
    return 8 * SUBFRAME_BYTES / bitsPerSymbol[rate] * symbolMicros(rates.get(rate));
  }

  /** The wait, an aggregate of full frames, and its BlockAck or the wait for one. */
  public double exchangeMicros(int rate, double subframes, int retry) {
    Rate data = rates.get(rate);
    double sameModulationMbps =
        data.isLegacy() ? data.mbps() : LEGACY_SUBCARRIERS * BITS[data.mcs()] / Ofdm.SYMBOL_MICROS;
    return accessMicros(retry)
        + ppduMicros(rate, subframes * SUBFRAME_BYTES)
        + SIFS_MICROS
        + Ofdm.frameMicros(
            Ofdm.answerMbps(sameModulationMbps), subframes > 1 ? BLOCK_ACK_BYTES : ACK_BYTES);
  }

  private double ppduMicros(int rate, double bytes) {
    Rate data = rates.get(rate);
    // HT adds its signal field and a short training field; VHT has a second signal field.
    int trainingFields = data.streams() == 3 ? 4 : data.streams();
    int extraSymbols =
        data.isLegacy() ? 0 : (data.format() == Rate.Format.HT ? 3 : 4) + trainingFields;
    double dataMicros = Ofdm.symbols(bitsPerSymbol[rate], bytes) * symbolMicros(data);
    return Ofdm.PREAMBLE_MICROS
        + Ofdm.SYMBOL_MICROS * (extraSymbols + Math.ceil(dataMicros / Ofdm.SYMBOL_MICROS));
  }

  private static double symbolMicros(Rate rate) {
    return rate.hasShortGuard() ? 3.6 : Ofdm.SYMBOL_MICROS;
  }

  /** An aggregate must fit 4 ms at the chain's slowest rate, and a legacy rate allows none. */
  public int maxSubframes(int[] chain) {
    int most = BlockAckWindow.SIZE;
    for (int rate : chain) {
      most = Math.min(most, maxSubframes[rate]);
    }
    return most;
  }

  /** A wider channel lets in more noise, and the streams share the power and disturb each other. */
  @Override
  public double costDb(int rate) {
    Rate data = rates.get(rate);
    return 10 * Math.log10(data.widthMhz() / 20.0 * data.streams())
        + radio.separationDb() * (data.streams() - 1)
        + (data.hasShortGuard() ? SHORT_GUARD_DB : 0);
  }
}
