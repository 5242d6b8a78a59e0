package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jolsrd.lqe.Fit;
import org.jolsrd.lqe.Rate;
import org.jolsrd.lqe.RateTable;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.rate.hook.RatePlan;
import org.junit.jupiter.api.Test;

class FallbackChooserTest {
  private static final Rate SLOWEST = RateTable.RATES.get(0);

  private static RatePlan plan(double snrDb, double spreadDb, double ceiling, boolean proven) {
    Fit fit = new Fit(0, spreadDb, ceiling);
    return new RateChooser(Remedy.KEPT)
        .plan(
            new RateSet(RateTable.RATES, List.of(), RateTable.RATES),
            new Outlook(Band.GHZ_2_4, snrDb, fit, fit::delivery, false),
            4,
            proven);
  }

  @Test
  void aFrameInAFadeGoesOnAtOnceAtASturdierRate() {
    RatePlan plan = plan(20, 2.5, 1, true);
    assertThat(plan.tries()).isOne();
    assertThat(plan.fallback().get(0)).isLessThan(plan.rate());
  }

  @Test
  void aFrameThatCollidedIsSentAgainAsItWas() {
    RatePlan plan = plan(35, 0.5, 0.78, true);
    assertThat(plan.rate().mbps()).isEqualTo(54);
    assertThat(plan.tries()).isEqualTo(3);
    assertThat(plan.fallback()).allMatch(rate -> rate.mbps() >= 48);
  }

  @Test
  void everyChainHasFiveAttemptsAndEndsAtTheSlowestRateUnlessFramesCollideAndArrive() {
    for (int snrDb = 6; snrDb < 50; snrDb++) {
      for (double spreadDb : new double[] {0.35, 1, 3}) {
        RatePlan quiet = plan(snrDb, spreadDb, 1, true);
        RatePlan unproven = plan(snrDb, spreadDb, 0.78, false);
        assertThat(List.of(quiet, unproven))
            .allSatisfy(plan -> assertThat(plan.fallback()).endsWith(SLOWEST));
        assertThat(List.of(quiet, unproven, plan(snrDb, spreadDb, 0.78, true)))
            .allMatch(plan -> plan.tries() + 2 * plan.fallback().size() >= 5);
      }
    }
  }
}
