package org.jolsrd.daemon.node.internal.multicast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PacketHistoryTest {
  private int overflows;
  private final PacketHistory history =
      new PacketHistory(3 * SECOND, new SplittableRandom(1), () -> overflows++);

  @Test
  void itAgreesWithAMapThroughBurstsAndPauses() {
    SplittableRandom random = new SplittableRandom(2);
    Map<Long, Long> expiry = new HashMap<>();
    long nowNanos = 0;
    for (int step = 0; step < 200_000; step++) {
      nowNanos +=
          random.nextInt(3000) == 0 ? random.nextLong(4 * SECOND) : random.nextLong(MILLISECOND);
      long fingerprint = random.nextLong(-2000, 2000) << (random.nextInt(2) * 40);
      boolean isNew = expiry.getOrDefault(fingerprint, 0L) <= nowNanos;
      if (isNew) {
        expiry.put(fingerprint, nowNanos + 3 * SECOND);
      }
      assertThat(history.add(nowNanos, fingerprint)).as("step %d", step).isEqualTo(isNew);
    }
    assertThat(overflows).isZero();
  }

  @Test
  void aSenderThatRepeatsItselfIsHeardOncePerHoldTime() {
    assertThat(IntStream.range(0, 10).filter(second -> history.add(second * SECOND, 7)))
        .containsExactly(0, 3, 6, 9);
  }

  @Test
  void aFloodPushesOutTheOldestAndItsMemoryComesBack() {
    for (int i = 0; i < PacketHistory.CAPACITY + 10; i++) {
      history.add(0, i);
    }
    assertThat(overflows).isEqualTo(10);
    assertThat(history.slots()).isEqualTo(PacketHistory.CAPACITY);
    assertThat(IntStream.range(0, PacketHistory.CAPACITY + 10).filter(i -> !history.contains(0, i)))
        .hasSize(10)
        .allMatch(i -> i < 10);
    history.expire(3 * SECOND);
    assertThat(history.slots()).isEqualTo(64);
  }
}
