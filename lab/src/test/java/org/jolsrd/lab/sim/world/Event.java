package org.jolsrd.lab.sim.world;

/**
 * Something that happens to a mesh. Any selection of a scenario's events can happen too, so that a
 * failure can be shrunk.
 *
 * @param atMillis after the warm-up
 * @param subject a node, or for the kinds that say so a link
 */
record Event(long atMillis, Kind kind, int subject, int argument) {
  enum Kind {
    /** The argument is one of {@link Names#networks}. */
    ANNOUNCE,
    WITHDRAW,
    /** The node gets a spare address, the argument, which any other node loses. */
    TAKE_ALIAS,
    /** The node's first interface, and so its main address, gets a new address. */
    RENUMBER,
    /** Of a link. */
    CUT,
    /** Of a link, on which only the end that the argument names is still heard. */
    ONE_WAY,
    /** Of a link. */
    MEND,
    /** The nodes below the subject hear none of the others; 0 ends that. */
    PARTITION,
    /** As {@code kill -9}. */
    KILL,
    /** The checkpoint is lost as well. */
    POWER_CUT,
    /** With a farewell. */
    STOP,
    /** Of a node that is off. */
    START,
    /** As {@code olsrctl restart}. */
    RESTART,
    /** From now on the checkpoint stays as it is. */
    FILL_DISK,
    /** For so many seconds. The daemon sees afterwards how long that was, as after SIGSTOP. */
    FREEZE,
    /** For so many seconds, which no clock of the node shows, as in a paused virtual machine. */
    SUSPEND
  }

  /** When it is over. */
  long endMillis() {
    return atMillis
        + switch (kind) {
          case FREEZE, SUSPEND -> argument * 1000L;
          case RESTART -> Host.RESTART_MILLIS;
          default -> 0;
        };
  }

  @Override
  public String toString() {
    return "new Event(" + atMillis + ", " + kind + ", " + subject + ", " + argument + ")";
  }
}
