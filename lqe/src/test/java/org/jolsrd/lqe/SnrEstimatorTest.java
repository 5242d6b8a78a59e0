package org.jolsrd.lqe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jolsrd.olsr.Metric;
import org.jolsrd.olsr.wire.SequenceNumbers;
import org.jolsrd.sensing.Presence;
import org.junit.jupiter.api.Test;

class SnrEstimatorTest implements SnrEstimator.Source {
  private static final Rate REFERENCE = Rate.ofMbps(54);
  private final SnrEstimator estimator = new SnrEstimator(0, this);
  private double multiplier = 1;
  private Transmission radio;
  private long heardNanos;
  private long now;
  private int seqno = 65_500;

  @Override
  public Rate reference() {
    return REFERENCE;
  }

  @Override
  public double multiplier() {
    return multiplier;
  }

  @Override
  public Presence presence() {
    return new Presence(heardNanos, SECOND);
  }

  @Override
  public Transmission transmission(long nowNanos) {
    return radio;
  }

  private int second(boolean arrives) {
    now += SECOND;
    seqno = SequenceNumbers.next(seqno);
    if (arrives) {
      heardNanos = now;
      estimator.onPacket(now, seqno);
    }
    return estimator.quality(now + SECOND / 2);
  }

  private int settle() {
    for (int i = 0; i < 60; i++) {
      second(true);
    }
    return second(true);
  }

  private static Transmission at(double mbps, double delivery) {
    return new Transmission(Rate.ofMbps(mbps), delivery);
  }

  @Test
  void olsrdsCostOfTheTwoBytesIsRTimesTheReferenceRate() {
    radio = at(11, 0.9);
    int lq = settle();
    radio = at(24, 0.8);
    int nlq = settle();
    assertThat(List.of(lq, nlq)).containsExactly(104, 136);
    assertThat(at(11, 0.9).metricWith(radio)).isCloseTo(0.08548, within(0.000005));
    assertThat(Metric.ETX_FF.cost(lq, nlq) / 1024.0).isCloseTo(54 * 0.08548, within(0.02));
  }

  @Test
  void aSlowLinkThatWorksIsHeldAtTheFloor() {
    radio = at(1, 0.2);
    assertThat(settle()).isEqualTo(25);
    assertThat(new FfEth(estimator, false).quality(now + SECOND / 2)).isEqualTo(25);
  }

  @Test
  void withoutRadioDataTheByteIsTheReceptionRatio() {
    radio = at(2, 1);
    assertThat(settle()).isEqualTo(49);
    radio = null;
    assertThat(settle()).isEqualTo(255);
    for (int i = 0; i < 99; i++) {
      second(i % 2 == 0);
    }
    assertThat(second(false)).isBetween(120, 135);
  }

  @Test
  void reorderedAndRepeatedPacketsAreNoLoss() {
    for (int i = 0; i < 60; i++) {
      second(true);
      for (int ahead : new int[] {2, 1, 1, 3}) {
        estimator.onPacket(now, (seqno + ahead) & 0xFFFF);
      }
      seqno += 3;
    }
    assertThat(second(true)).isEqualTo(255);
  }

  @Test
  void aHopefulMapCannotHideLostBeacons() {
    radio = at(54, 1);
    settle();
    assertThat(List.of(second(false), second(false), second(false), second(false), second(false)))
        .containsExactly(255, 25, 25, 25, 0);
  }

  @Test
  void noiseIsDampedAndASharpDropIsNot() {
    radio = at(54, 1);
    settle();
    Set<Integer> advertised = new HashSet<>();
    for (int i = 0; i < 8; i++) {
      radio = at(i % 2 == 0 ? 36 : 54, 1);
      advertised.add(second(true));
    }
    assertThat(advertised).hasSizeLessThanOrEqualTo(2).allMatch(quality -> quality > 220);
    radio = at(6, 1);
    assertThat(second(true)).isEqualTo(85);
  }

  @Test
  void theMultiplierScalesTheByteAndCanStillCutALink() {
    radio = at(24, 1);
    multiplier = 0.5;
    assertThat(settle()).isEqualTo(85);
    multiplier = 0.05;
    assertThat(settle()).isLessThan(25);
  }

  @Test
  void steadyLossIsAlmostNeverTakenForSilence() {
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 60; i++) {
      second(random.nextDouble() > 0.3);
    }
    assertThat(
            IntStream.range(0, 3600).filter(i -> second(random.nextDouble() > 0.3) <= 25).count())
        .isLessThan(3);
  }
}
