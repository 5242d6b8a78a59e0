package org.jolsrd.olsr;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.internal.local.RestartState;
import org.jolsrd.olsr.net.Address;

/**
 * What lets a router that starts again carry on without the mesh noticing.
 *
 * @param packetSeqnos by interface name
 * @param links those that were usable
 * @param state to be passed on as it is; its form may change in any release
 */
public record RouterMemory(
    Address mainAddress,
    int seqno,
    int ansn,
    Map<String, Integer> packetSeqnos,
    List<KnownLink> links,
    RestartState state) {
  public RouterMemory(
      Address mainAddress,
      int seqno,
      int ansn,
      Map<String, Integer> packetSeqnos,
      List<KnownLink> links) {
    this(mainAddress, seqno, ansn, packetSeqnos, links, RestartState.NONE);
  }

  /** A link, with the quality that each end gave it. */
  public record KnownLink(String interfaceName, Address remote, int lq, int nlq) {}

  public RouterMemory withoutLinks() {
    return new RouterMemory(mainAddress, seqno, ansn, packetSeqnos, List.of(), state);
  }

  public RouterMemory with(RestartState next) {
    return new RouterMemory(mainAddress, seqno, ansn, packetSeqnos, links, next);
  }
}
