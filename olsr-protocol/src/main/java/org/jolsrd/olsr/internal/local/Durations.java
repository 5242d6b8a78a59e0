package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.MILLISECOND;
import static org.jolsrd.olsr.Nanos.SECOND;

/** The protocol's fixed times, each with its reason. Those that a file can set are elsewhere. */
public final class Durations {
  // THE ORDER OF MESSAGES
  // No flood takes longer: copies are known for so long, and beyond it age gives the order.
  public static final long FLIGHT_NANOS = 30 * SECOND;
  // Two copies of one message may seem so far apart in age, from delays and rounding.
  public static final long AGE_ERROR_NANOS = 2 * SECOND;
  // What has moved to another part of a split MID or HNA is back by then.
  public static final long OTHER_PART_NANOS = 3 * SECOND;
  // For so long after a farewell, an older TC is late and not from a restart.
  public static final long FAREWELL_NANOS = 5 * SECOND;
  // Late TCs come singly or in a batch. Those of a restarted node go on for longer.
  public static final long LATE_TCS_NANOS = 4 * SECOND;
  // Old edges wait so long for the rest of a TC that has no borders, as in olsrd.
  public static final long BORDERLESS_GRACE_NANOS = 2 * SECOND;
  // An earlier process's messages have stopped coming back by then.
  public static final long OWN_ECHO_NANOS = 10 * SECOND;

  // SENDING
  // Keeps the receivers of one broadcast from answering at the same moment.
  public static final long JITTER_NANOS = 20 * MILLISECOND;
  // After a burst, a flapping link costs no more triggered updates than periodic ones.
  public static final long UPDATES_APART_NANOS = SECOND;
  // A message without news waits so long for a packet that leaves anyway.
  public static final long RIDE_NANOS = SECOND;
  // A new link gets cheaper by a fifth every second, and one flood can tell several such steps.
  public static final long NEW_LINK_NANOS = 4 * SECOND;
  // A cost that keeps moving is flooded no more often than a HELLO tells it.
  public static final long COSTS_APART_NANOS = 2 * SECOND;
  // A new link's cost takes a while to settle, so drift is told after this, which then doubles.
  public static final long FIRST_PATIENCE_NANOS = 8 * SECOND;
  // Under this, rare repeats would leave too little of a validity for repair.
  public static final long MIN_RARE_VALIDITY_NANOS = 30 * SECOND;

  // LINKS
  // Any shorter silence is not what made a quality fall.
  public static final long SILENCE_NANOS = 2 * SECOND;
  // The estimators count a silence against a link for so long after its end.
  public static final long RECOVERY_NANOS = 32 * SECOND;
  // For etx_ff to rate a new link, and for HELLOs to tell those who choose MPRs.
  public static final long SETTLING_NANOS = 20 * SECOND;
  // Good news of a link that has held for so long was true, whatever comes after it.
  public static final long PROVEN_NANOS = 30 * SECOND;
  // Each relapse holds good news back by ten HELLOs more.
  public static final long HOLD_PER_FLAP_NANOS = 20 * SECOND;
  // A link that has been mended is used within a minute, whatever its past.
  public static final long MAX_FLAP_HOLD_NANOS = 60 * SECOND;
  // Longer than the longest hold, or a hold would wipe out its own cause.
  public static final long FLAP_HALF_LIFE_NANOS = 120 * SECOND;

  // RESTARTS
  // Neighbours bear two such intervals of silence, in which a JVM starts on a slow node.
  public static final long PAUSE_INTERVAL_NANOS = 8 * SECOND;
  // Outlasts those two intervals.
  public static final long PAUSE_VALIDITY_NANOS = 20 * SECOND;
  // Neighbours are taken to keep their links to a restarting node for at least so long.
  public static final long OLD_LINKS_NANOS = 30 * SECOND;
  // etx_ff holds a new link down for so long.
  public static final long SLOW_START_NANOS = 33 * SECOND;

  // BESIDE STOCK NODES
  // A node that cannot repair is believed in for a default validity, and so outlasts a fade.
  public static final int LEGACY_HOLD_SECONDS = 300;
  // olsrd's default for TCs, MIDs and HNAs, which such a node is used to.
  public static final long LEGACY_INTERVAL_NANOS = 5 * SECOND;
  // No MID or HNA tells its interval. olsrd's own new links are dear for about so long.
  public static final long STOCK_INTERVAL_NANOS = 30 * SECOND;
  // For a new neighbour to be chosen as a relay.
  public static final long RELAYS_NANOS = 10 * SECOND;
  // olsrd calculates no routes for a second after it has, and its relays hold messages back.
  public static final long NUDGE_NANOS = 3 * SECOND;

  // REPAIR
  // A record so new is most likely what a neighbour lacks, and goes unasked.
  public static final long RECENT_NANOS = 10 * SECOND;
  // Lets a neighbour empty its socket between two large answers.
  public static final long ANSWERS_APART_NANOS = 50 * MILLISECOND;
  // One neighbour is asked at a time, or each would send all that a new node lacks.
  public static final long PARTNER_NANOS = 150 * MILLISECOND;
  // One exchange mostly mends the difference to all neighbours, so the next waits for it.
  public static final long OPENINGS_APART_NANOS = 100 * MILLISECOND;
  // An exchange has ended by then, unless a message of it was lost.
  public static final long FIRST_RETRY_NANOS = 250 * MILLISECOND;
  // A difference that exchanges do not mend is tried so seldom.
  public static final long LAST_RETRY_NANOS = 8 * SECOND;
  // The budget fills again in this time, which bounds what a neighbour can draw.
  public static final long REPAIR_BUDGET_NANOS = 64 * SECOND;

  // ROUTE CALCULATIONS
  // Lets related changes arrive before all routes are calculated.
  public static final long GATHER_NANOS = 2 * MILLISECOND;
  // A storm of changes makes at most a hundred calculations a second.
  public static final long MIN_SPF_PAUSE_NANOS = 10 * MILLISECOND;
  // The pause after a calculation grows with its work, which caps its share of the CPU.
  public static final long SPF_PAUSE_PER_DESTINATION_NANOS = 40_000;
  // Drifting costs are gathered for at most so long, or nodes would differ for long.
  public static final long MAX_DRIFT_NANOS = 250 * MILLISECOND;

  private Durations() {}
}
