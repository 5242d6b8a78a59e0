package org.jolsrd.daemon;

import static org.jolsrd.olsr.Nanos.SECOND;

import java.util.Optional;
import org.jolsrd.daemon.io.Loop;
import org.jolsrd.daemon.node.Node;
import org.jolsrd.daemon.node.internal.ReferenceState;
import org.jolsrd.daemon.status.Event;
import org.jolsrd.daemon.status.Events;
import org.jolsrd.daemon.status.internal.ReferenceCheck;
import org.jolsrd.daemon.status.internal.ReferenceCheck.Advice;
import org.jolsrd.daemon.util.Log;

/** Logs when the reference rate changes, when nodes disagree on it, and when it is too low. */
final class ReferenceReporter {
  private static final long INTERVAL_NANOS = 2 * SECOND;

  /** A link must stay at the ceiling for so many looks, since a first estimate may be hopeful. */
  private static final int CEILING_LOOKS = 5;

  /** The advice is given again only for a link that is so much faster. */
  private static final double NEWS_FACTOR = 1.25;

  private final Events events;
  private String summary = new ReferenceCheck(ReferenceState.DEFAULT).summary();
  private Optional<Advice> disagreement = Optional.empty();
  private int ceilingLooks;
  private int advisedMbps;

  ReferenceReporter(Events events) {
    this.events = events;
  }

  /** For the routing loop. */
  void watch(Loop loop, Node node) {
    loop.alarm(
            () -> {
              look(new ReferenceCheck(node.referenceState(Loop.nowNanos())));
              watch(loop, node);
            })
        .ringWithin(INTERVAL_NANOS);
  }

  private void look(ReferenceCheck check) {
    if (!check.summary().equals(summary)) {
      String old = summary;
      summary = check.summary();
      advisedMbps = 0;
      Log.info("the reference rate is {}", summary);
      events.publish(() -> new Event("metric", "reference rate", summary, "it was " + old));
    }
    if (!check.disagreement().equals(disagreement)) {
      disagreement = check.disagreement();
      disagreement.ifPresentOrElse(
          advice -> Log.warn("{}; {}", advice.problem(), advice.cure()),
          () -> Log.info("the nodes agree on ReferenceRate again"));
    }
    int wantedMbps = check.wantedMbps();
    ceilingLooks = wantedMbps > NEWS_FACTOR * advisedMbps ? ceilingLooks + 1 : 0;
    if (ceilingLooks >= CEILING_LOOKS) {
      advisedMbps = wantedMbps;
      check.ceiling().ifPresent(advice -> Log.info("{}; {}", advice.problem(), advice.cure()));
    }
  }
}
