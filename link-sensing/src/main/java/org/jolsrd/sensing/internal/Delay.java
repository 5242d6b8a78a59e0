package org.jolsrd.sensing.internal;

/**
 * A link's smoothed round-trip time, and what that adds to its cost.
 *
 * @param cost where a perfect link costs 1
 */
public record Delay(int rttMicros, double cost) {}
