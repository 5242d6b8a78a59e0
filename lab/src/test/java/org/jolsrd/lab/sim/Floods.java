package org.jolsrd.lab.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jolsrd.olsr.wire.Message;

/** The TCs, MIDs and HNAs that leave their originators, from now on. */
final class Floods {
  record Sent(long nanos, int originator, int type, int ttl) {
    boolean isWhole() {
      return ttl > 16;
    }
  }

  private final List<Sent> sent = new ArrayList<>();

  Floods(GraphMesh mesh) {
    mesh.onSent =
        (from, message) -> {
          if (message.hops() == 0
              && Set.of(Message.LQ_TC, Message.MID, Message.HNA).contains(message.type())) {
            sent.add(new Sent(mesh.timeline.nowNanos(), from, message.type(), message.ttl()));
          }
        };
  }

  List<Sent> of(int originator, int type) {
    return sent.stream()
        .filter(each -> each.originator == originator && each.type == type)
        .toList();
  }

  /** Those that go to the whole mesh. */
  List<Sent> whole() {
    return sent.stream().filter(Sent::isWhole).toList();
  }
}
