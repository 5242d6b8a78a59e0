package org.jolsrd.daemon.config;

import java.util.Set;
import org.jolsrd.lqe.Remedy;
import org.jolsrd.rate.RadioSettings;

/** The circumstances of a radio, from which the estimator follows unless one is named. */
final class Context {
  /** Where the radio stands. */
  enum Environment {
    OUTDOOR,
    INDOOR
  }

  /** Whether it, or its neighbours, move. */
  enum Mobility {
    STATIONARY,
    MOBILE
  }

  /** Whether better estimates are worth 3% of the channel. */
  enum Accuracy {
    NORMAL,
    HIGH
  }

  /** The value of LinkEstimator. */
  enum Estimator {
    AUTO,
    SNR_MAP,
    BROADCAST,
    COMBINED
  }

  /** The value of RateAlgorithm. */
  enum RateAlgorithm {
    ADAPTIVE,
    PAPER
  }

  private Context() {}

  static RadioSettings radioSettings(Options global, Options radio) {
    boolean paper = global.get(Global.RATE_ALGORITHM) == RateAlgorithm.PAPER;
    return new RadioSettings(
        radio.get(PerInterface.RATE_CONTROL),
        method(radio, paper),
        paper ? Set.of() : Remedy.KEPT,
        global.get(Global.SNR_MAP_SMOOTHING),
        global.get(Global.BROADCAST_SMOOTHING),
        radio.get(PerInterface.SNR_MAP_BOOTSTRAP));
  }

  private static RadioSettings.Method method(Options radio, boolean paper) {
    if (radio.get(PerInterface.LINK_ESTIMATOR) != Estimator.AUTO) {
      return RadioSettings.Method.valueOf(radio.get(PerInterface.LINK_ESTIMATOR).name());
    }
    if (radio.get(PerInterface.ACCURACY) == Accuracy.NORMAL) {
      return RadioSettings.Method.SNR_MAP;
    }
    // The paper found counting on a par with maps only indoors and at rest.
    if (paper) {
      return radio.get(PerInterface.ENVIRONMENT) == Environment.INDOOR
              && radio.get(PerInterface.MOBILITY) == Mobility.STATIONARY
          ? RadioSettings.Method.BROADCAST
          : RadioSettings.Method.SNR_MAP;
    }
    return RadioSettings.Method.COMBINED;
  }
}
