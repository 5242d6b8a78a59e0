package org.jolsrd.lqe;

import static com.google.common.base.Preconditions.checkArgument;

/** Transmissions of data-sized frames, retries included, and how many were acknowledged. */
public record Counts(long attempts, long acks) {
  public static final Counts ZERO = new Counts(0, 0);

  public Counts {
    checkArgument(acks >= 0 && acks <= attempts, "more acks than attempts");
  }

  /** The growth since an earlier reading; nothing if the counters were reset in between. */
  public Counts since(Counts earlier) {
    long newAttempts = attempts - earlier.attempts;
    long newAcks = acks - earlier.acks;
    return newAttempts < 0 || newAcks < 0
        ? ZERO
        : new Counts(newAttempts, Math.min(newAcks, newAttempts));
  }

  public Counts plus(Counts other) {
    return new Counts(attempts + other.attempts, acks + other.acks);
  }

  public double delivery() {
    return (double) acks / attempts;
  }
}
