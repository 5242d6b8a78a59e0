package org.jolsrd.olsr.wire;

/** Arithmetic on 16-bit sequence numbers that wrap (RFC 3626, section 19). */
public final class SequenceNumbers {
  private SequenceNumbers() {}

  public static int next(int number) {
    return (number + 1) & 0xFFFF;
  }

  /** The steps forward from one number to another, 0 to 65535. */
  public static int distance(int from, int to) {
    return (to - from) & 0xFFFF;
  }

  /**
   * How many packets were lost between two that arrived. As in olsrd, a jump of over 256 is a
   * restart and no loss.
   */
  public static int lostBetween(int previous, int current) {
    int distance = distance(previous, current);
    return distance == 0 || distance > 256 ? 0 : distance - 1;
  }
}
