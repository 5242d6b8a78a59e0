package org.jolsrd.olsr;

import static org.jolsrd.olsr.Nanos.SECOND;

/**
 * How OLSR runs on an interface.
 *
 * @param weight between parallel links of equal cost, the lowest weight wins
 */
public record InterfaceSettings(
    Mode mode, int weight, Timing hello, Timing tc, Timing mid, Timing hna) {
  public static final InterfaceSettings DEFAULTS =
      new InterfaceSettings(
          Mode.MESH,
          0,
          new Timing(2 * SECOND, 20 * SECOND),
          new Timing(SECOND, 300 * SECOND),
          new Timing(5 * SECOND, 300 * SECOND),
          new Timing(5 * SECOND, 300 * SECOND));

  /** Which relayed messages leave by an interface. */
  public enum Mode {
    /** All. */
    MESH,
    /** Not those that came in by it: on a switch, everyone has heard them. */
    ETHER,
    /** None. */
    SILENT
  }
}
