package org.jolsrd.dlep.internal;

import java.util.List;

/**
 * Hides the far radio of a point-to-point link where no address gives it away: two radios with one
 * station each, at mirrored rates, for a single neighbour.
 */
public final class MirrorFilter {
  /** Remembered, since the two ends' rates agree only now and then. */
  private List<ConnectionPoint> pair = List.of();

  /** The radios in the order in which they answered, so the nearer one first. */
  public List<Radio> apply(List<Radio> radios, int neighborCount) {
    List<Radio> live = radios.stream().filter(Radio::inSession).toList();
    if (neighborCount != 1
        || live.size() != 2
        || live.stream().anyMatch(radio -> radio.destinations().size() != 1)) {
      pair = List.of();
      return radios;
    }
    Destination near = live.get(0).destinations().get(0);
    Destination far = live.get(1).destinations().get(0);
    List<ConnectionPoint> points = live.stream().map(Radio::point).toList();
    if (near.mirrors(far.transmitKbps(), far.receiveKbps())) {
      pair = points;
    }
    return pair.equals(points) ? live.subList(0, 1) : radios;
  }
}
