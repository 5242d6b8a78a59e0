package org.jolsrd.rate;

import java.util.Set;
import org.jolsrd.lqe.Remedy;

/**
 * How a radio's links are estimated and steered.
 *
 * @param remedies none for the paper's exact algorithm
 * @param mapSmoothing the paper's a_s
 * @param probeSmoothing the paper's a_p
 * @param bootstrapSeconds how long each new neighbour is probed; 0 for not at all
 */
public record RadioSettings(
    Steering steering,
    Method method,
    Set<Remedy> remedies,
    double mapSmoothing,
    double probeSmoothing,
    int bootstrapSeconds) {
  /** How far the operator lets the daemon go. */
  public enum Steering {
    /** Rates are pushed where the driver takes them per station. */
    AUTO,
    /** As {@link #AUTO}, and elsewhere the interface's bitrate mask is set. */
    MASK,
    OBSERVE,
    /** No hook runs. */
    OFF
  }

  /** Where delivery ratios come from. */
  public enum Method {
    SNR_MAP,
    BROADCAST,
    /** The SNR map, taught by broadcast probes as well as by traffic. */
    COMBINED
  }

  public RadioSettings withRemedies(Set<Remedy> others) {
    return new RadioSettings(
        steering, method, others, mapSmoothing, probeSmoothing, bootstrapSeconds);
  }
}
