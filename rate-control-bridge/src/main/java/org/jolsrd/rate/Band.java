package org.jolsrd.rate;

import java.util.List;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Card;

/** The timing of 802.11 in a band. */
enum Band {
  /** As in an IBSS, which keeps 802.11b's long slots. */
  GHZ_2_4(20, 10, 6),
  GHZ_5(9, 16, 0);

  final double slotMicros;
  final double sifsMicros;

  /** The silence after each OFDM frame. */
  final double extensionMicros;

  Band(double slotMicros, double sifsMicros, double extensionMicros) {
    this.slotMicros = slotMicros;
    this.sifsMicros = sifsMicros;
    this.extensionMicros = extensionMicros;
  }

  /** Where the hook names no frequency, a station without 802.11b's rates is taken for 5 GHz. */
  static Band of(Card card, List<Rate> rates) {
    if (card.frequencyMhz() == 0) {
      return rates.stream().anyMatch(FrameTime::isDsss) ? GHZ_2_4 : GHZ_5;
    }
    return card.frequencyMhz() < 3000 ? GHZ_2_4 : GHZ_5;
  }
}
