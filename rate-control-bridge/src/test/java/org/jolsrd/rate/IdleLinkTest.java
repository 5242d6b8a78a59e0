package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A link that carried traffic while its SNR fell, and then fell further without any. */
class IdleLinkTest {
  /** The SNR from which each rate works, by Mb/s. */
  private static final Map<Integer, Integer> NEEDS_DB =
      Map.of(6, 4, 9, 7, 12, 7, 18, 10, 24, 13, 36, 17, 48, 21, 54, 22);

  private final MadeUpRadio radio = new MadeUpRadio(MadeUpRadio.MODULE);

  private static ToDoubleFunction<Rate> truth(int snrDb) {
    return rate -> snrDb >= NEEDS_DB.get((int) rate.mbps()) ? 1 : 0;
  }

  /** The card's readings are too low by an error. */
  private void walkDown(int fromDb, int toDb, int errorDb) {
    for (int snrDb = fromDb; snrDb >= toDb; snrDb--) {
      radio.run(1, snrDb - errorDb, MadeUpRadio.OFDM, truth(snrDb));
    }
  }

  private Transmission idleAt(int readingDb) {
    for (int i = 0; i < 100; i++) {
      radio.report(readingDb, MadeUpRadio.OFDM);
    }
    return radio.transmission();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 11, 12})
  void aRateIsNotTrustedBelowWhereItWorked(int fromDb) {
    walkDown(fromDb, 10, 0);
    radio.run(3, 10, MadeUpRadio.OFDM, truth(10));
    assertThat(idleAt(10).rate().mbps()).isEqualTo(18);
    assertThat(idleAt(8).rate().mbps()).isBetween(9.0, 12.0);
  }

  @Test
  void aLinkThatProvedBetterThanTheUniversalMapKeepsItsCredit() {
    walkDown(24, 17, 8);
    assertThat(idleAt(14 - 8).rate().mbps()).as("the universal map says 6").isBetween(18.0, 24.0);
  }
}
