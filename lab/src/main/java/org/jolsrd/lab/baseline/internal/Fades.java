package org.jolsrd.lab.baseline.internal;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jolsrd.lab.radio.Channel;

/** How a channel fades, as an oracle is told it. */
public final class Fades {
  private static final int QUANTILES = 24;
  private static final int DRAWS_EACH = 200;

  private Fades() {}

  /** Fades that are equally likely, the deepest first. */
  public static double[] quantilesDb(Channel channel) {
    RandomGenerator random = new SplittableRandom(0);
    double[] draws =
        DoubleStream.generate(() -> channel.fadeDb(random.nextGaussian(), random.nextGaussian()))
            .limit(DRAWS_EACH * QUANTILES)
            .sorted()
            .toArray();
    return IntStream.range(0, QUANTILES)
        .mapToDouble(i -> draws[DRAWS_EACH * i + DRAWS_EACH / 2])
        .toArray();
  }
}
