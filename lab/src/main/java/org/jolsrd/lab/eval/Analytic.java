package org.jolsrd.lab.eval;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Section III of the paper, with the parameters of its figure: an efficiency from 0 to 2. */
final class Analytic {
  static final List<String> METHODS = List.of("unicast", "beacon", "broadcast", "data", "snr_map");

  private static final double DATA_BYTES = 1500;
  private static final double BEACON_BYTES = 40;
  private static final double NEIGHBORS = 2 * (40 - 1) / 40.0;
  private static final double ACTIVE_SHARE = 0.3;
  private static final double SIFS_MICROS = 10;
  private static final double DIFS_MICROS = 50;
  private static final double BACKOFF_MICROS = 32 / 2.0 * 20;
  private static final double SNR = 10;
  private static final double VARIANCE = 1;

  private Analytic() {}

  /** For each of {@link #METHODS}, with so many probes and data packets per interval. */
  static double[] efficiencies(int probes, int dataPackets) {
    double bothRatesMicros = 8 * DATA_BYTES * (1 + 1 / 2.0);
    double beaconMicros = 8 * BEACON_BYTES / 2;
    double exchangeMicros = DIFS_MICROS + SIFS_MICROS + BACKOFF_MICROS + beaconMicros;
    double data = (bothRatesMicros / 2 + exchangeMicros) * dataPackets * NEIGHBORS * ACTIVE_SHARE;
    double[] extra = {
      bothRatesMicros + 2 * exchangeMicros,
      beaconMicros + SIFS_MICROS + BACKOFF_MICROS,
      bothRatesMicros + 2 * (SIFS_MICROS + BACKOFF_MICROS),
      0,
      0
    };

    double probed = SNR - VARIANCE / probes;
    double beacon = delivery(probed, 2, BEACON_BYTES);
    double[] errors = {
      error(probed),
      Math.abs(beacon - delivery(SNR, 1, DATA_BYTES))
          + Math.abs(beacon - delivery(SNR, 2, DATA_BYTES)),
      error(probed),
      error(SNR - VARIANCE / (2.0 * dataPackets)),
      error(SNR)
    };
    return IntStream.range(0, METHODS.size())
        .mapToDouble(
            i ->
                data / (data + extra[i] * probes * NEIGHBORS)
                    + 1
                    - errors[i] / DoubleStream.of(errors).sum())
        .toArray();
  }

  private static double error(double estimatedSnr) {
    return IntStream.of(1, 2)
        .mapToDouble(
            mbps ->
                Math.abs(
                    delivery(estimatedSnr, mbps, DATA_BYTES) - delivery(SNR, mbps, DATA_BYTES)))
        .sum();
  }

  private static double delivery(double snr, int mbps, double bytes) {
    return Math.exp(bytes * Math.log1p(-tail(snr / mbps)));
  }

  /** The normal distribution's Q, by Laplace's continued fraction, which suits x above 2. */
  private static double tail(double x) {
    double fraction = x;
    for (int depth = 50; depth > 0; depth--) {
      fraction = x + depth / fraction;
    }
    return Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI) / fraction;
  }
}
