package org.jolsrd.olsr.internal.local;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.List;
import java.util.Map;
import org.jolsrd.olsr.RouterMemory;
import org.jolsrd.olsr.RouterSnapshot.Announced;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Prefix;

/**
 * What a router remembers for its successor besides sequence numbers and links.
 *
 * @param recorded false if the earlier process kept none of this
 * @param linkValidityNanos how long the neighbours keep their links to a silent node
 * @param helloNanos the neighbours' HELLO intervals, by their interface addresses
 * @param aliases those of other nodes, and our own
 * @param networks likewise
 * @param offered those of our own networks that a plugin supplies
 */
public record RestartState(
    boolean recorded,
    long linkValidityNanos,
    Map<Address, Long> helloNanos,
    List<Announced<Address>> aliases,
    List<Announced<Prefix>> networks,
    List<Prefix> offered) {
  public static final RestartState NONE =
      new RestartState(false, 0, Map.of(), List.of(), List.of(), List.of());

  /** More than a node numbers in a second, of its messages and of its sets of neighbours. */
  private static final int SEQNOS_PER_SECOND = 32;

  private static final int ANSNS_PER_SECOND = 2;

  /**
   * What still holds of a checkpoint whose times count from its writing. It may be older than the
   * last process, if that could not write, so its numbers move on with its age.
   */
  public static RouterMemory aged(RouterMemory saved, long ageNanos, long nowNanos) {
    RestartState state = saved.state().shiftedBy(nowNanos - ageNanos);
    boolean keepsLinks = ageNanos < Math.max(Durations.OLD_LINKS_NANOS, state.linkValidityNanos);
    return new RouterMemory(
        saved.mainAddress(),
        (int) (saved.seqno() + ageNanos / (SECOND / SEQNOS_PER_SECOND)) & 0xFFFF,
        (int) (saved.ansn() + ageNanos / (SECOND / ANSNS_PER_SECOND)) & 0xFFFF,
        saved.packetSeqnos(),
        keepsLinks ? saved.links() : List.of(),
        keepsLinks ? state : state.withOffered(List.of()));
  }

  public RestartState withOffered(List<Prefix> next) {
    return new RestartState(recorded, linkValidityNanos, helloNanos, aliases, networks, next);
  }

  /** The same for a clock that reads so much more. What would have expired by its 0 is left out. */
  public RestartState shiftedBy(long nanos) {
    return new RestartState(
        recorded,
        linkValidityNanos,
        helloNanos,
        shift(aliases, nanos),
        shift(networks, nanos),
        offered);
  }

  private static <T> List<Announced<T>> shift(List<Announced<T>> items, long nanos) {
    return items.stream()
        .filter(each -> each.expiresNanos() + nanos > 0)
        .map(each -> new Announced<>(each.originator(), each.item(), each.expiresNanos() + nanos))
        .toList();
  }
}
