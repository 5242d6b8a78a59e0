package org.jolsrd.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.jolsrd.olsr.Nanos.SECOND;
import static org.jolsrd.rate.MadeUpRadio.MAC;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jolsrd.lqe.Counts;
import org.jolsrd.lqe.Rate;
import org.jolsrd.rate.hook.Order;
import org.jolsrd.rate.internal.Tally;
import org.jolsrd.rate.internal.Trial;
import org.jolsrd.rate.internal.Trial.Side;
import org.jolsrd.rate.internal.TrialException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trials on a whole controller, over a hook that obeys each order from its next report on. */
class TrialTest {
  private static final Rate OURS = Rate.ht(40, 12, true);
  private static final Rate KERNELS = Rate.ht(40, 11, false);

  private final Map<Rate, Counts> counts = new HashMap<>();
  private MadeUpRadio radio = new MadeUpRadio(MadeUpRadio.MODULE);
  private boolean held;
  private boolean obeysRelease = true;
  private long heldChangedNanos;
  private long frames;

  /** Frames of 1000 bytes in a report of 0.2 s. We deliver all, and the kernel four in five. */
  private LongUnaryOperator load = nanos -> 500;

  private void run(double seconds) {
    for (int i = 0; i < Math.round(5 * seconds); i++) {
      Rate rate = held ? OURS : KERNELS;
      long sent = load.applyAsLong(radio.now);
      boolean settling = !held && radio.now - heldChangedNanos < 2 * SECOND;
      Counts total =
          counts.merge(
              rate, new Counts(sent, held ? sent : settling ? 0 : sent * 4 / 5), Counts::plus);
      frames += sent;
      radio.report(
          30,
          String.format(
              "%s mcs=%s:%d:%d:1 held=%s frames=%d bytes=%d",
              MadeUpRadio.HT40,
              rate,
              total.attempts(),
              total.acks(),
              held ? "yes" : "no",
              frames,
              1000 * frames));
      boolean wasHeld = held;
      held |= !radio.sent(Order.SetRate.class).isEmpty();
      held &= !obeysRelease || radio.sent(Order.Release.class).isEmpty();
      heldChangedNanos = held == wasHeld ? heldChangedNanos : radio.now;
      radio.orders.clear();
    }
  }

  private Trial start(int seconds) throws TrialException {
    run(3);
    return radio.controller.startTrial(radio.now, MAC, seconds);
  }

  private void assertSteeredFromNowOn() {
    for (int i = 0; i < 150; i++) {
      run(0.2);
      assertThat(held).isTrue();
    }
  }

  @Test
  void eachSideIsChargedOnlyWithItsOwnSettledFrames() throws TrialException {
    Trial trial = start(35);
    run(2.4);
    StringBuilder turns = new StringBuilder();
    while (trial.isRunning(radio.now)) {
      turns.append(held ? 'J' : 'K');
      run(5);
    }
    assertThat(turns).hasToString("JKKJJKKJ");
    Tally ours = Trial.total(trial.result(), Side.JOLSRD);
    Tally kernel = Trial.total(trial.result(), Side.KERNEL);
    assertThat(ours.mbps()).isCloseTo(20, within(1e-9));
    assertThat(kernel.mbps()).isCloseTo(16, within(1e-9));
    assertThat(ours.rates()).extracting(Map.Entry::getKey).containsExactly(OURS);
    assertThat(kernel.rates()).extracting(Map.Entry::getKey).containsExactly(KERNELS);
    assertSteeredFromNowOn();
  }

  @Test
  void aLinkThatFadesSteadilyFavoursNeitherSide() throws TrialException {
    load = nanos -> 5 * (400 - nanos * 5 / SECOND);
    Trial trial = start(60);
    run(60);
    assertThat(
            Trial.total(trial.result(), Side.KERNEL).mbps()
                / Trial.total(trial.result(), Side.JOLSRD).mbps())
        .isCloseTo(0.8, within(0.01));
  }

  @Test
  void aTrialThatEndsOnTheKernelsTurnTakesTheLinkBackUnasked() throws TrialException {
    start(30);
    run(29.8);
    assertThat(held).isFalse();
    assertSteeredFromNowOn();
  }

  @ParameterizedTest
  @ValueSource(strings = {"client", "hook", "neighbour", "mode"})
  void whateverEndsItEarlyTheLinkIsSteeredAgain(String cause) throws TrialException {
    Trial trial = start(600);
    run(6);
    assertThat(held).isFalse();
    switch (cause) {
      case "client" -> trial.abort(radio.now, "its client went");
      case "hook" -> radio.controller.onHookLost();
      case "neighbour" -> radio.line("gone " + MAC);
      default -> radio.line("radio control=mask probes=no");
    }
    assertThatThrownBy(trial::result).hasMessageContainingAll("ended early", cause);
    assertSteeredFromNowOn();
  }

  @Test
  void withoutTrafficItStopsAfterTwoRoundsAndSaysSo() throws TrialException {
    load = nanos -> 1;
    Trial trial = start(600);
    run(20);
    assertThat(trial.isRunning(radio.now)).isFalse();
    assertThatThrownBy(trial::result).hasMessageStartingWith("too little traffic");
    assertSteeredFromNowOn();
  }

  @Test
  void aRoundInWhichTheTrafficStopsDoesNotCount() throws TrialException {
    load = nanos -> nanos < 28 * SECOND ? 500 : 0;
    Trial trial = start(60);
    run(60);
    assertThat(trial.result()).hasSize(2);
  }

  @Test
  void aHookThatKeepsTheLinkGivesNoResult() throws TrialException {
    obeysRelease = false;
    Trial trial = start(20);
    run(20);
    assertThatThrownBy(trial::result).hasMessageContaining("never reported that the kernel steers");
  }

  @Test
  void itSaysWhyItCannotRun() throws TrialException {
    assertThatThrownBy(() -> start(19)).hasMessageContaining("20 to 600");
    assertThatThrownBy(() -> start(601)).hasMessageContaining("20 to 600");
    start(20);
    assertThatThrownBy(() -> start(20)).hasMessageContaining("another trial");
    radio = new MadeUpRadio("control=station probes=yes");
    assertThatThrownBy(() -> start(20)).hasMessageContaining("cannot hand a station back");
    radio = new MadeUpRadio("control=mask probes=no");
    assertThatThrownBy(() -> start(20)).hasMessageContaining("has radio mode observing");
    radio =
        new MadeUpRadio(
            MadeUpRadio.MODULE, RadioSettings.Steering.AUTO, RadioSettings.Method.SNR_MAP, 100);
    assertThatThrownBy(() -> start(20)).hasMessageContaining("bootstrap");
    radio.neighbor = false;
    assertThatThrownBy(() -> start(20)).hasMessageContaining("does not hear");
  }
}
