package org.jolsrd.daemon.node.internal;

import java.util.List;
import org.jolsrd.olsr.net.Address;

/**
 * What a node knows of the mesh's reference rate, for the process that follows it.
 *
 * @param ownRemainingNanos how much longer others hold what this node has announced
 */
public record ReferenceMemory(List<Heard> heard, long ownRemainingNanos) {
  public static final ReferenceMemory NONE = new ReferenceMemory(List.of(), 0);

  /** Another node's announcement. */
  public record Heard(Address originator, int kbps, long remainingNanos) {}
}
