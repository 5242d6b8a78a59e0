package org.jolsrd.olsr.internal.local;

/** The ways of saving traffic that a configuration leaves open. All the others need the first. */
public enum Economy {
  /** Neighbours compare what they know, and mend the differences. */
  REPAIR,
  RARE_TCS,
  RARE_MIDS,
  RARE_HNAS,
  /** MPRs are chosen by the links' losses, and not by a fixed coverage. */
  FEW_RELAYS
}
