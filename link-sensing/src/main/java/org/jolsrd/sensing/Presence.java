package org.jolsrd.sensing;

/**
 * When a neighbour was last heard, and how long it may stay silent.
 *
 * @param periodNanos the beacon interval, or the HELLO interval of a neighbour without beacons
 */
public record Presence(long heardNanos, long periodNanos) {
  /** When so many beacons in a row will count as lost. Each may be an eighth of a period late. */
  public long lostNanos(int beacons) {
    return heardNanos + beacons * periodNanos + periodNanos / 8;
  }
}
