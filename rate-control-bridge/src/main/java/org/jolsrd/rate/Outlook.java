package org.jolsrd.rate;

import java.util.function.ToDoubleBiFunction;
import org.jolsrd.lqe.Fit;
import org.jolsrd.lqe.Rate;

/**
 * What a choice of rates rests on.
 *
 * @param deliveries the expected delivery ratio by rate and SNR
 * @param aggregates whether HT and VHT frames leave in aggregates when there are enough of them
 */
record Outlook(
    Band band,
    double snrDb,
    Fit fit,
    ToDoubleBiFunction<Rate, Double> deliveries,
    boolean aggregates) {
  double delivery(Rate rate) {
    return deliveries.applyAsDouble(rate, snrDb);
  }

  double deliveryInFade(Rate rate, double depthDb) {
    return deliveries.applyAsDouble(rate, snrDb - depthDb);
  }

  int subframes(Rate slowest) {
    return aggregates ? FrameTime.subframes(slowest) : 1;
  }

  /** The airtime for each frame that arrives, if all go at this rate. */
  double frameMicros(Rate rate, double delivery) {
    int subframes = subframes(rate);
    return subframes == 1
        ? FrameTime.trueMicros(band, rate, delivery)
        : FrameTime.aggregateMicros(band, rate, subframes, 0) / subframes / delivery;
  }

  double frameMicros(Rate rate) {
    return frameMicros(rate, delivery(rate));
  }
}
