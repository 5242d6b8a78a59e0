package org.jolsrd.lab.radio.internal;

import java.util.List;
import org.jolsrd.lab.scenario.Scenario;
import org.jolsrd.lqe.Capabilities;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Card;
import org.jspecify.annotations.Nullable;

/**
 * The true timing and sensitivity of a simulated card. It shares no formula with the daemon, so
 * that a mistake in the daemon's model shows in the figures. An int names a rate by its place in
 * {@link #rates}.
 */
public sealed interface Phy permits LegacyPhy, HtPhy {
  /** 802.11b/g, unless a radio is given. */
  static Phy of(Scenario.@Nullable Radio radio) {
    return radio == null ? LegacyPhy.INSTANCE : new HtPhy(radio);
  }

  /** The first is the basic rate, at which beacons and broadcasts go. */
  List<Rate> rates();

  Capabilities capabilities();

  /** As its hook describes it, with the rate-control module or with the stock driver. */
  Card card(boolean steerable);

  double wavelengthMetres();

  double slotMicros();

  /** The mean wait before an attempt. */
  double accessMicros(int retry);

  /** One frame alone, with its preamble. */
  double airMicros(int rate, int payloadBytes);

  /** How much more SNR a rate needs than its modulation does with one stream in 20 MHz. */
  double costDb(int rate);
}
