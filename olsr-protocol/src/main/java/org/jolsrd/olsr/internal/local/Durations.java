package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.SECOND;

/** The protocol's fixed times, each with its reason. Those that a file can set are elsewhere. */
public final class Durations {
  /** No flood takes longer. Copies are known for this long, and beyond it age gives the order. */
  public static final long FLIGHT_NANOS = 30 * SECOND;

  /** Two copies of one message seem this far apart in age, from delays and rounding. */
  public static final long AGE_ERROR_NANOS = 2 * SECOND;

  /** What has moved to another part of a split MID or HNA is back by then. */
  public static final long OTHER_PART_NANOS = 3 * SECOND;

  /** For so long after a farewell, an older TC is late and not from a restart. */
  public static final long FAREWELL_NANOS = 5 * SECOND;

  /** How long old edges wait for the rest of a TC that has no borders, as in olsrd. */
  public static final long BORDERLESS_GRACE_NANOS = 2 * SECOND;

  /** The budget of repair fills again in this time, which bounds what a neighbour can draw. */
  public static final long REPAIR_BUDGET_NANOS = 64 * SECOND;

  /** Neighbours are taken to keep their links to a restarting node for at least this long. */
  public static final long OLD_LINKS_NANOS = 30 * SECOND;

  private Durations() {}
}
