package org.jolsrd.lab.baseline.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jolsrd.lab.radio.Airtime;
import org.jolsrd.lab.radio.internal.HtPhy;
import org.jolsrd.lab.scenario.Scenario.Radio;
import org.jolsrd.lqe.Rate;
import org.junit.jupiter.api.Test;

class MinstrelHtTest {
  private final HtPhy phy = new HtPhy(new Radio(Rate.named("VHT80-MCS9x2-SGI"), 2));
  private final MinstrelHt minstrel = new MinstrelHt(phy, new SplittableRandom(1));
  private long nanos;
  private int samples;

  /** Saturates a link on which each rate either always works or never, and tells the best. */
  private String send(double seconds, Predicate<Rate> works) {
    for (long endNanos = nanos + (long) (seconds * SECOND); nanos < endNanos; ) {
      int[] chain = minstrel.attempts(nanos, Airtime.FULL_BYTES);
      int subframes = minstrel.isSampling() ? 1 : phy.maxSubframes(chain);
      samples += minstrel.isSampling() ? 1 : 0;
      boolean acked = false;
      int used = 0;
      for (; used < chain.length && !acked; used++) {
        acked = works.test(phy.rates().get(chain[used]));
        nanos += (long) (1000 * phy.exchangeMicros(chain[used], subframes, used));
      }
      minstrel.onBlockAck(nanos, chain, used, subframes, acked ? subframes : 0);
    }
    return phy.rates().get(minstrel.rate()).toString();
  }

  @Test
  void itClimbsToTheFastestRateThatWorksAndFollowsItBothWays() {
    assertThat(send(2, rate -> true)).isEqualTo("VHT80-MCS9x2-SGI");
    assertThat(send(3, rate -> rate.streams() == 1 && rate.mcs() <= 4))
        .isEqualTo("VHT80-MCS4x1-SGI");
    assertThat(send(3, rate -> rate.mcs() <= 7)).isEqualTo("VHT80-MCS7x2-SGI");
  }

  @Test
  void itSamplesAboutEveryTwentyMilliseconds() {
    send(10, rate -> rate.mcs() <= 4);
    assertThat(samples).isBetween(400, 600);
  }

  @Test
  void itsLastResortHasFewerStreamsThanItsBest() {
    send(3, rate -> rate.mcs() <= 7);
    int[] chain = minstrel.attempts(0, Airtime.FULL_BYTES);
    assertThat(phy.rates().get(chain[0]).streams()).isEqualTo(2);
    assertThat(phy.rates().get(chain[chain.length - 1]).streams()).isEqualTo(1);
  }
}
