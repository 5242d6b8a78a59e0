package org.jolsrd.olsr;

/** What the router counts. Every drop has a reason here. */
public enum Counter {
  PACKETS_RECEIVED,
  PACKETS_SENT,
  MESSAGES_RELAYED,
  ROUTE_CALCULATIONS,
  MALFORMED_PACKETS,
  MALFORMED_MESSAGES,
  /** An originator or source that no node can have. */
  BAD_ADDRESSES,
  /** A TTL of 0, which RFC 3626 forbids. */
  EXPIRED_MESSAGES,
  /** Our own message, relayed back. */
  OWN_MESSAGES,
  DUPLICATE_MESSAGES,
  /** Flooded by a node with which we have no symmetric link. */
  NOT_SYMMETRIC,
  /** A TC overtaken by a later one. */
  STALE_TCS,
  /** A beacon that did not come from its originator. */
  LEAKED_BEACONS,
  /** An HNA entry with host bits or a broken mask. */
  BAD_NETWORKS,
  /** A HELLO of the other LinkQualityLevel. */
  OTHER_LEVEL,
  REFUSED_LINKS,
  REFUSED_TWO_HOPS,
  REFUSED_NODES,
  REFUSED_EDGES,
  REFUSED_ALIASES,
  REFUSED_NETWORKS,
  REFUSED_RECORDS,
  /** Times that this node asked a neighbour whose view differed. */
  REPAIRS_OPENED,
  /** TCs, MIDs and HNAs that came from a neighbour's store, and not by a flood. */
  RECORDS_REPAIRED,
  /** Repair messages that were not sent, since too many bytes had been. */
  REPAIRS_THROTTLED
}
