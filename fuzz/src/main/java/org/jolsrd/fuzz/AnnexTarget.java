package org.jolsrd.fuzz;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.nio.ByteBuffer;
import java.util.Map;
import org.jolsrd.olsr.net.Address;
import org.jolsrd.olsr.net.Family;
import org.jolsrd.olsr.wire.MalformedException;
import org.jolsrd.sensing.Beacon;
import org.jolsrd.sensing.NeighborManager;
import org.jolsrd.sensing.internal.Annex;
import org.jolsrd.sensing.internal.Delay;
import org.jolsrd.sensing.internal.LinkTerms;
import org.jolsrd.sensing.internal.RoundTrip;
import org.jspecify.annotations.Nullable;

/** A run of beacons from one neighbour, each after a byte that gives its length. */
final class AnnexTarget {
  private static final RoundTrip.Curve CURVE = new RoundTrip.Curve(10_000, 120_000, 1.5);

  private AnnexTarget() {}

  static void run(byte[] input) {
    for (Family family : Family.values()) {
      run(input, family, CURVE);
      run(input, family, null);
    }
  }

  private static void run(byte[] input, Family family, RoundTrip.@Nullable Curve curve) {
    Address self = Address.mask(family, 1);
    Address neighbor = Address.mask(family, 2);
    NeighborManager neighbors = new NeighborManager();
    LinkTerms terms = new LinkTerms(neighbors, new LinkTerms.Settings(0, Map.of(), curve));
    long nanos = 0;
    for (ByteBuffer in = ByteBuffer.wrap(input); in.hasRemaining(); nanos += SECOND) {
      int length = Math.min(in.get() & 255, in.remaining());
      neighbors.onHeard(nanos, neighbor, SECOND);
      try {
        ByteBuffer annex = Beacon.annex(in.slice(in.position(), length));
        terms.onBeacon(nanos, self, neighbor, annex == null ? null : Annex.decode(family, annex));
      } catch (MalformedException e) {
        // Counted and dropped; what the neighbour said before must still be sound.
      }
      in.position(in.position() + length);
      Delay delay = terms.delay(neighbor);
      if (terms.toldKbps(neighbor) < 0
          || (delay != null
              && !(delay.rttMicros() >= 0
                  && delay.cost() >= 0
                  && delay.cost() <= (curve == null ? 256 : curve.maxCost())))) {
        throw new AssertionError("out of bounds: " + delay + ", " + terms.toldKbps(neighbor));
      }
      Annex answer = terms.nextAnnex(nanos, self);
      try {
        if (answer != null) {
          Annex.decode(family, answer.encode(family));
        }
      } catch (MalformedException e) {
        throw new AssertionError(answer.toString(), e);
      }
    }
  }
}
