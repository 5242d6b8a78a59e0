package org.jolsrd.daemon.node.internal.multicast;

/** What the multicast plugins count. Every drop has a reason here. */
public enum Count {
  /** Taken from a LAN or from this host, to be flooded. */
  CAPTURED,
  /** From the mesh, copies included. */
  RECEIVED,
  /** Into the mesh. */
  SENT,
  /** Onto a LAN or to this host. */
  DELIVERED,
  DUPLICATES,
  MALFORMED,
  /** Not for a configured group or port, or not from a neighbour. */
  REFUSED,
  OVERSIZED,
  /** A queue was full, ours or the kernel's. */
  QUEUE_DROPS,
  SEND_ERRORS,
  /** Left the history before their time, so that a late copy would pass. */
  FORGOTTEN
}
