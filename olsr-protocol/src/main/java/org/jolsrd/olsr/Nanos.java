package org.jolsrd.olsr;

/** Units for times held as nanoseconds. */
public final class Nanos {
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;

  /** A deadline that does not come. */
  public static final long NEVER = Long.MAX_VALUE;

  private Nanos() {}
}
