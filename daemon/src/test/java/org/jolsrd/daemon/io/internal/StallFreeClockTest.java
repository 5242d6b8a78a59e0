package org.jolsrd.daemon.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.NEVER;
import static org.jolsrd.olsr.Nanos.SECOND;

import org.junit.jupiter.api.Test;

class StallFreeClockTest {
  private long realNanos = 77 * SECOND;
  private final StallFreeClock clock = new StallFreeClock(() -> realNanos);

  @Test
  void itFollowsRealTimeUntilADeadlineIsMissedAndGoesOnFromThere() {
    realNanos += 5 * SECOND;
    clock.expectBy(6 * SECOND);
    realNanos += SECOND;
    assertThat(clock.nowNanos()).isEqualTo(6 * SECOND);
    clock.expectBy(7 * SECOND);
    realNanos += 13 * SECOND;
    assertThat(clock.nowNanos()).isEqualTo(7100 * MILLISECOND);
    clock.expectBy(0);
    realNanos += 50 * MILLISECOND;
    assertThat(clock.nowNanos()).isEqualTo(7150 * MILLISECOND);
    clock.expectBy(NEVER);
    realNanos += 100 * SECOND;
    assertThat(clock.nowNanos()).isEqualTo(107_150 * MILLISECOND);
    assertThat(clock.stalledNanos()).isEqualTo(11_900 * MILLISECOND);
  }

  @Test
  void aThreadThatIsLateForEveryShortTimerLosesNoTime() {
    for (int turn = 0; turn < 20; turn++) {
      clock.expectBy(clock.nowNanos() + 2 * MILLISECOND);
      realNanos += 900 * MILLISECOND;
    }
    assertThat(clock.nowNanos()).isEqualTo(18 * SECOND);
  }
}
