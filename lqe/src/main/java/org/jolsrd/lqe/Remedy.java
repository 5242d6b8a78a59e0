package org.jolsrd.lqe;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** A departure from the paper's algorithm. docs/evaluation.md has what each gains. */
public enum Remedy {
  /** Cells with few frames lean on a universal map that is fitted to all the link's frames. */
  FITTED_MAP,
  /** A cell moves by how many frames speak for and against it, not by a fixed factor. */
  WEIGHTED_SMOOTHING,
  /** The SNR is filtered, as strongly as its readings scatter. */
  FILTERED_SNR,
  /** Frame time includes preamble, ACK and interframe spaces. */
  TRUE_AIRTIME,
  /** A frame that fails goes on by the retry chain that best suits the fades and collisions. */
  QUICK_FALLBACK,
  /** A rate is left only for one that is clearly better. */
  HYSTERESIS,
  /** The fit gives each rate a margin of its own, and samples go where it is in doubt. */
  RATE_MARGINS;

  /** Those that won. */
  public static final Set<Remedy> KEPT =
      Collections.unmodifiableSet(EnumSet.complementOf(EnumSet.of(HYSTERESIS)));
}
